tags:
  - {name: outputs, description: What an experiment wrote.}

paths:
  /v1/experiments/{id}/stdout:
    get:
      operationId: getStdout
      tags: [outputs]
      summary: The program's standard output so far
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/wait"
      responses:
        "200": {$ref: "#/components/responses/Stream"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v1/experiments/{id}/stderr:
    get:
      operationId: getStderr
      tags: [outputs]
      summary: The program's standard error so far
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/wait"
      responses:
        "200": {$ref: "#/components/responses/Stream"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v1/experiments/{id}/samples:
    get:
      operationId: getSamples
      tags: [outputs]
      summary: The stretches that a finished experiment measured in detail
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/wait"
      responses:
        "200":
          description: The samples, in the order of the run.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Samples"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v1/experiments/{id}/files:
    get:
      operationId: listFiles
      tags: [outputs]
      summary: The files that the program created or changed
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/wait"
      responses:
        "200":
          description: The files. There are none until the experiment ends.
          content:
            application/json:
              schema:
                type: object
                required: [items]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/File"}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v1/experiments/{id}/files/{name}:
    get:
      operationId: getFile
      tags: [outputs]
      summary: One file that the program wrote
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/wait"
        - {name: name, in: path, required: true, description: It may contain slashes., schema: {type: string}}
      responses:
        "200": {$ref: "#/components/responses/Bytes"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "503": {$ref: "#/components/responses/Unavailable"}

components:
  responses:
    Stream:
      description: The bytes as the program wrote them, which need not be text.
      content:
        text/plain: {}

  schemas:
    Samples:
      type: object
      required: [items]
      additionalProperties: false
      properties:
        items:
          type: array
          items:
            type: object
            required: [start, instructions, cycles, cpi, weight]
            properties:
              start: {$ref: "#/components/schemas/Count"}
              instructions: {$ref: "#/components/schemas/Count"}
              cycles: {$ref: "#/components/schemas/Count"}
              cpi: {$ref: "#/components/schemas/Figure"}
              weight: {$ref: "#/components/schemas/Figure"}
              group: {$ref: "#/components/schemas/Count", description: "Its cluster or section, where the policy has them."}

    File:
      type: object
      required: [name, size]
      additionalProperties: false
      properties:
        name: {type: string}
        size: {$ref: "#/components/schemas/Count"}
