paths:
  /openapi.yaml:
    get:
      operationId: getOpenApi
      tags: [server]
      summary: This document
      responses:
        "200":
          description: The document.
          content:
            application/yaml: {}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /:
    get:
      operationId: getIndex
      tags: [server]
      summary: A page of links
      responses:
        "200":
          description: The page.
          content:
            text/html: {}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}
