tags:
  - {name: pages, description: "The dashboard, and this document."}

paths:
  /:
    get:
      operationId: getDashboard
      tags: [pages]
      summary: The dashboard
      responses:
        "200": {$ref: "#/components/responses/Page"}

  /docs:
    get:
      operationId: getApiViewer
      tags: [pages]
      summary: This document, as a page
      responses:
        "200": {$ref: "#/components/responses/Page"}

  /openapi.yaml:
    get:
      operationId: getOpenApi
      tags: [pages]
      summary: This document
      responses:
        "200":
          description: The document.
          content:
            application/yaml: {}

  /assets/{name}:
    get:
      operationId: getAsset
      tags: [pages]
      summary: A file of the dashboard
      description: "`licences.txt` has the licences of the libraries and the font in it."
      parameters:
        - {name: name, in: path, required: true, schema: {type: string}}
      responses:
        "200":
          description: The file.
          content:
            text/html: {}
            text/javascript: {}
            text/css: {}
            text/plain: {}
            image/svg+xml: {}
            font/woff2: {}
        "404": {$ref: "#/components/responses/NotFound"}

components:
  responses:
    Page:
      description: The page.
      content:
        text/html: {}
