tags:
  - {name: server, description: "What this server offers, and how it is doing."}

paths:
  /v1/workers:
    get:
      operationId: listWorkers
      tags: [server]
      summary: The workers that are alive
      responses:
        "200":
          description: Every worker that has been heard from within its lease.
          content:
            application/json:
              schema:
                type: object
                required: [items]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Worker"}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /healthz:
    get:
      operationId: getHealth
      tags: [server]
      summary: Whether the server can reach its database
      responses:
        "200":
          description: It can.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Health"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}

components:
  schemas:
    Worker:
      type: object
      required: [id, host, pid, engine_version, started_at, seen_at, experiment]
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        host: {type: string}
        pid: {type: integer}
        engine_version: {type: string}
        started_at: {$ref: "#/components/schemas/Time"}
        seen_at: {$ref: "#/components/schemas/Time"}
        experiment: {type: [integer, "null"], description: The one that it is running.}

    Health:
      type: object
      required: [status, engine_version, workers, queued, running, limits]
      additionalProperties: false
      properties:
        status: {type: string, enum: [ok]}
        engine_version: {type: string}
        workers: {$ref: "#/components/schemas/Count"}
        queued: {$ref: "#/components/schemas/Count"}
        running: {$ref: "#/components/schemas/Count"}
        limits: {$ref: "#/components/schemas/Limits"}
