tags:
  - {name: artifacts, description: "Binaries and inputs, stored once by content."}

paths:
  /v1/artifacts:
    post:
      operationId: createArtifact
      tags: [artifacts]
      summary: Store a binary or an input
      parameters:
        - {name: name, in: query, description: "What to show in place of its hash. The default is the upload's file name.", schema: {type: string}}
      requestBody:
        content:
          application/octet-stream: {}
          multipart/form-data:
            schema:
              type: object
              required: [file]
              properties:
                file: {$ref: "#/components/schemas/Upload"}
      responses:
        "200": {$ref: "#/components/responses/Artifact"}
        "201": {$ref: "#/components/responses/Artifact"}
        "413": {$ref: "#/components/responses/TooLarge"}

  /v1/artifacts/{sha256}:
    head:
      operationId: hasArtifact
      tags: [artifacts]
      summary: Ask whether an artifact is stored
      parameters:
        - {name: sha256, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: It is. `Content-Length` is its size.}
        "404": {description: It is not.}
    get:
      operationId: getArtifact
      tags: [artifacts]
      summary: Download an artifact
      parameters:
        - {name: sha256, in: path, required: true, description: "With or without `sha256:`.", schema: {type: string}}
      responses:
        "200": {$ref: "#/components/responses/Bytes"}
        "404": {$ref: "#/components/responses/NotFound"}

components:
  responses:
    Artifact:
      description: It is stored, by this request (201) or an earlier one (200).
      headers:
        Location: {$ref: "#/components/headers/Location"}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Artifact"}

  schemas:
    Artifact:
      type: object
      required: [id, sha256, size, name]
      additionalProperties: false
      properties:
        id: {type: string, pattern: "^sha256:[0-9a-f]{64}$", description: What a definition calls it.}
        sha256: {type: string, pattern: "^[0-9a-f]{64}$"}
        size: {$ref: "#/components/schemas/Count"}
        name: {type: [string, "null"], description: The one that this request gave it.}
