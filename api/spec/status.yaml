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

  /v1/queue:
    get:
      operationId: getQueue
      tags: [server]
      summary: How many experiments there are of each status, and whose are unfinished
      responses:
        "200":
          description: The counts.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Queue"}

  /v1/session:
    get:
      operationId: getSession
      tags: [server]
      summary: Whether the server demands tokens, and who the caller is
      description: It needs no token, but answers 401 to a wrong one.
      responses:
        "200":
          description: The caller.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Session"}

  /metrics:
    get:
      operationId: getMetrics
      tags: [server]
      summary: Metrics for Prometheus
      responses:
        "200":
          description: The text format, version 0.0.4.
          content:
            text/plain: {}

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

components:
  schemas:
    Worker:
      type: object
      required: [id, host, pid, engine_version, started_at, seen_at, experiment, has_libraries, problem]
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        host: {type: string}
        pid: {type: integer}
        engine_version: {type: string}
        started_at: {$ref: "#/components/schemas/Time"}
        seen_at: {$ref: "#/components/schemas/Time"}
        experiment: {type: [integer, "null"], description: The one that it is running.}
        has_libraries: {type: boolean, description: "Without the Alpha libraries, it claims only static programs."}
        problem: {type: [string, "null"], description: "Why it has stepped aside, and claims nothing for now."}

    Queue:
      type: object
      required: [statuses, owners]
      additionalProperties: false
      properties:
        statuses:
          type: object
          required: [queued, running, done, failed, cancelled]
          additionalProperties: {$ref: "#/components/schemas/Count"}
        owners:
          description: Those who have unfinished experiments, by name.
          type: array
          items:
            type: object
            required: [owner, queued, running, longest_wait_seconds]
            additionalProperties: false
            properties:
              owner: {type: string, description: "A token's name, or empty."}
              queued: {$ref: "#/components/schemas/Count"}
              running: {$ref: "#/components/schemas/Count"}
              longest_wait_seconds:
                type: [integer, "null"]
                description: The age of the oldest that is queued.

    Session:
      type: object
      required: [tokens_required, name, role, quotas]
      additionalProperties: false
      properties:
        tokens_required: {type: boolean}
        name: {type: [string, "null"], description: "The token's name, and the `owner` of its work."}
        role:
          description: Null without a token, but `admin` where none is demanded.
          enum: [read, submit, admin, null]
        quotas:
          description: The token's, by name.
          type: [object, "null"]
          additionalProperties: {$ref: "#/components/schemas/Count"}

    Health:
      type: object
      required: [status, engine_version, workers, queued, running, warnings, limits]
      additionalProperties: false
      properties:
        status: {type: string, enum: [ok]}
        engine_version: {type: string}
        workers: {$ref: "#/components/schemas/Count"}
        queued: {$ref: "#/components/schemas/Count"}
        running: {$ref: "#/components/schemas/Count"}
        warnings:
          description: What needs the operator and does not fail the check, such as work that no worker can run.
          type: array
          items: {type: string}
        limits: {$ref: "#/components/schemas/Limits"}
