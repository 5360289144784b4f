paths:
  /v1/options:
    get:
      operationId: getOptions
      tags: [server]
      summary: Every field of a definition, with its type, default, range and help
      responses:
        "200":
          description: The JSON Schema of a definition. `x-kind` is each field's type, and `x-unit` its unit. One with `x-module` also takes a module, as sha256:HEX.
          content:
            application/json:
              schema:
                type: object
                required: [properties]
                properties:
                  properties: {type: object}

  /v1/policies:
    get:
      operationId: listPolicies
      tags: [server]
      summary: The policies, with their options
      responses:
        "200":
          description: Every policy.
          content:
            application/json:
              schema:
                type: object
                required: [items]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Policy"}}

  /v1/presets:
    get:
      operationId: listPresets
      tags: [server]
      summary: The preset machines
      responses:
        "200":
          description: Every preset.
          content:
            application/json:
              schema:
                type: object
                required: [items]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Preset"}}

  /v1/examples:
    get:
      operationId: listExamples
      tags: [server]
      summary: The example programs
      responses:
        "200":
          description: Every example.
          content:
            application/json:
              schema:
                type: object
                required: [items]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Example"}}

components:
  schemas:
    Policy:
      type: object
      required: [name, description, default, options]
      additionalProperties: false
      properties:
        name: {type: string}
        description: {type: string}
        default: {type: boolean}
        options: {type: object, description: A JSON Schema.}

    Preset:
      type: object
      required: [name, description, default, config]
      additionalProperties: false
      properties:
        name: {type: string}
        description: {type: string}
        default: {type: boolean}
        config: {$ref: "#/components/schemas/Config"}

    Example:
      type: object
      required: [name, binary, description, language, kind]
      additionalProperties: false
      properties:
        name: {type: string}
        binary: {type: string, description: "What a definition calls it. The argument N runs about N times 10M instructions."}
        description: {type: string}
        language: {type: string}
        kind: {type: string, enum: [integer, floating]}
