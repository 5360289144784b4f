openapi: 3.1.0
info:
  title: axpsim
  version: "1"
  description: |
    Post an Alpha program, and get its CPI and miss rates on any processor configuration, with an
    error bar. Every error is an RFC 9457 problem document. Every GET also answers HEAD.
servers:
  - url: /
security: []
tags:
  - {name: experiments, description: "One program, on one machine, under one policy."}
  - {name: outputs, description: What an experiment wrote.}
  - {name: artifacts, description: "Binaries and inputs, stored once by content."}
  - {name: server, description: "What this server offers, and how it is doing."}

paths:
  /v1/experiments:
    post:
      operationId: createExperiment
      tags: [experiments]
      summary: Queue an experiment
      description: A request that is refused stores nothing, not even its uploads.
      parameters:
        - $ref: "#/components/parameters/wait"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Definition"}
            example: {binary: "example:compress", input: {args: ["100"]}, reference: true}
          multipart/form-data:
            schema: {$ref: "#/components/schemas/Form"}
          application/x-www-form-urlencoded:
            schema:
              description: Fields by dotted path, or JSON as `curl -d` sends it.
              type: object
              additionalProperties: {type: string}
      responses:
        "201":
          description: It is stored. Its `status` tells whether it ended within `wait`.
          headers:
            Location: {$ref: "#/components/headers/Location"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Experiment"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "503": {$ref: "#/components/responses/Unavailable"}
    get:
      operationId: listExperiments
      tags: [experiments]
      summary: List experiments, newest first
      parameters:
        - {name: status, in: query, schema: {$ref: "#/components/schemas/Status"}}
        - {name: policy, in: query, description: A policy's name., schema: {type: string}}
        - {name: binary, in: query, description: "`sha256:HEX` or `example:NAME`.", schema: {type: string}}
        - {name: name, in: query, description: The exact name., schema: {type: string}}
        - name: label
          in: query
          description: "`KEY=VALUE` or `KEY:VALUE`. If it is repeated, all must match."
          schema: {type: array, items: {type: string}}
        - {name: before, in: query, description: Only smaller ids., schema: {type: integer, minimum: 1}}
        - name: limit
          in: query
          description: A page of JSON has 50 by default and 1,000 at most. CSV has all by default.
          schema: {type: integer, minimum: 1}
        - {name: format, in: query, schema: {type: string, enum: [json, csv], default: json}}
      responses:
        "200":
          description: A page of experiments, or their metrics as CSV.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                additionalProperties: false
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Experiment"}}
                  next: {type: [string, "null"], description: "The path and query of the next page, if any."}
            text/csv:
              schema: {type: string}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v1/experiments/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      operationId: getExperiment
      tags: [experiments]
      summary: Read an experiment
      parameters:
        - $ref: "#/components/parameters/wait"
      responses:
        "200": {$ref: "#/components/responses/Experiment"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
    delete:
      operationId: deleteExperiment
      tags: [experiments]
      summary: Delete an experiment with its result and output, stopping it if it runs
      responses:
        "204": {description: It is gone.}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v1/experiments/{id}/cancel:
    post:
      operationId: cancelExperiment
      tags: [experiments]
      summary: Cancel an experiment that has not ended
      description: Its output so far is kept. Cancelling again changes nothing.
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "200": {$ref: "#/components/responses/Experiment"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "503": {$ref: "#/components/responses/Unavailable"}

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

  /v1/artifacts:
    post:
      operationId: createArtifact
      tags: [artifacts]
      summary: Store a binary or an input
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
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v1/artifacts/{sha256}:
    get:
      operationId: getArtifact
      tags: [artifacts]
      summary: Download an artifact, or with HEAD ask whether it is stored
      parameters:
        - {name: sha256, in: path, required: true, description: "With or without `sha256:`.", schema: {type: string}}
      responses:
        "200": {$ref: "#/components/responses/Bytes"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}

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
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}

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
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}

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
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}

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

components:
  parameters:
    id:
      name: id
      in: path
      required: true
      schema: {$ref: "#/components/schemas/Id"}
    wait:
      name: wait
      in: query
      description: |
        Hold the answer for up to this many seconds, until the experiment has ended. The experiment
        itself is also held until the reference that it asked for has ended.
      schema: {type: number, minimum: 0, maximum: 86400, default: 0}

  headers:
    Location:
      description: The path of what was stored.
      required: true
      schema: {type: string}

  responses:
    Experiment:
      description: The experiment as it stands.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Experiment"}
    Artifact:
      description: It is stored, by this request (201) or an earlier one (200).
      headers:
        Location: {$ref: "#/components/headers/Location"}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Artifact"}
    Stream:
      description: The bytes as the program wrote them, which need not be text.
      content:
        text/plain: {}
    Bytes:
      description: The contents, byte for byte.
      content:
        application/octet-stream: {}
    BadRequest:
      description: The URL or the body cannot be read.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Forbidden:
      description: The request comes from a page of another site, or names a foreign host.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    NotFound:
      description: There is no such thing.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Conflict:
      description: The experiment's status does not allow it.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    TooLarge:
      description: It is over a limit, which is named.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Unprocessable:
      description: The definition or its binary is wrong.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Unavailable:
      description: The database or the disk has failed, or the server is stopping. Try again.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}

  schemas:
    Id: {type: integer, minimum: 1}
    Count: {type: integer, minimum: 0}
    Time: {type: string, format: date-time}
    Figure: {type: [number, "null"], description: Null where it is not known.}
    Status: {type: string, enum: [queued, running, done, failed, cancelled]}
    Upload: {type: string, contentMediaType: application/octet-stream}

    Problem:
      type: object
      required: [type, title, status, detail]
      additionalProperties: false
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        detail: {type: string, minLength: 1, description: "The cause, and what to do about it."}
        field: {type: string, description: "The dotted path of the field at fault, if there is one."}

    Form:
      description: Any other part sets the field of the definition at its dotted path, such as `config.l2.size`.
      type: object
      additionalProperties: {type: string}
      properties:
        binary: {$ref: "#/components/schemas/Upload", description: "An upload, `sha256:HEX` or `example:NAME`."}
        stdin: {$ref: "#/components/schemas/Upload", description: "An upload, or `sha256:HEX`."}
        file:
          description: The working directory. Each upload's file name is its path there.
          type: array
          items: {$ref: "#/components/schemas/Upload"}
        args: {type: string, description: "Split as a shell would split it, with no expansion."}
        config: {type: string, description: "A preset's name, JSON or sim-outorder flags, as text or an upload."}
        definition: {type: string, description: "A definition in JSON, which the other parts change."}

    Experiment:
      type: object
      required: [id, status, created_at, started_at, finished_at, attempt, reference_id, measured_against, definition, progress, result, failure]
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        status: {$ref: "#/components/schemas/Status"}
        created_at: {$ref: "#/components/schemas/Time"}
        started_at: {type: [string, "null"], format: date-time}
        finished_at: {type: [string, "null"], format: date-time}
        attempt: {$ref: "#/components/schemas/Count", description: How often a worker has taken it.}
        reference_id: {type: [integer, "null"], description: "The detailed run that `reference` queued or reused."}
        measured_against: {type: [integer, "null"], description: "The finished detailed run behind `error.measured`."}
        definition: {$ref: "#/components/schemas/Definition", description: With every default filled in.}
        progress:
          oneOf: [{$ref: "#/components/schemas/Progress"}, {type: "null"}]
        result:
          oneOf: [{$ref: "#/components/schemas/Result"}, {type: "null"}]
        failure:
          oneOf: [{$ref: "#/components/schemas/Failure"}, {type: "null"}]

    Progress:
      description: How far a running experiment has come, or a stopped one came.
      type: object
      required: [phase, pass, instructions, length, fraction]
      additionalProperties: false
      properties:
        phase: {type: [string, "null"]}
        pass: {$ref: "#/components/schemas/Count"}
        instructions: {$ref: "#/components/schemas/Count", description: Run so far in this pass.}
        length: {type: [integer, "null"], description: "Of the region, once it is known."}
        fraction: {type: [number, "null"], minimum: 0, maximum: 1, description: Of this pass.}

    Failure:
      type: object
      required: [kind, message, field, signal, signal_name, pc, function]
      additionalProperties: false
      properties:
        kind: {type: string, enum: [input, limit, guest, cancelled, system]}
        message: {type: string, minLength: 1}
        field: {type: [string, "null"]}
        signal: {type: [integer, "null"], description: In the Alpha's numbering.}
        signal_name: {type: [string, "null"]}
        pc: {type: [string, "null"], pattern: "^0x[0-9a-f]+$"}
        function: {type: [string, "null"]}

    Interval:
      description: Null under a policy that does not time. Without a statistical bound, `low` and `high` are null.
      type: [object, "null"]
      required: [value, low, high]
      additionalProperties: false
      properties:
        value: {type: number}
        low: {$ref: "#/components/schemas/Figure"}
        high: {$ref: "#/components/schemas/Figure"}
        confidence: {$ref: "#/components/schemas/Figure"}

    MissRate:
      description: Null if the machine has no such structure.
      type: [object, "null"]
      required: [value, mpki]
      additionalProperties: false
      properties:
        value: {$ref: "#/components/schemas/Figure", description: Misses per access.}
        mpki: {$ref: "#/components/schemas/Figure", description: Misses per thousand instructions.}

    Figures:
      type: [object, "null"]
      additionalProperties: {$ref: "#/components/schemas/Figure"}

    Result:
      type: object
      required: [instructions, cycles, cpi, miss_rates, error, speedup, cost, guest, policy, complete, engine_version, warnings]
      additionalProperties: false
      properties:
        instructions: {$ref: "#/components/schemas/Count"}
        cycles: {$ref: "#/components/schemas/Interval"}
        cpi: {$ref: "#/components/schemas/Interval"}
        miss_rates:
          type: [object, "null"]
          required: [l1i, l1d, l2, itlb, dtlb, branch]
          additionalProperties: false
          properties:
            l1i: {$ref: "#/components/schemas/MissRate"}
            l1d: {$ref: "#/components/schemas/MissRate"}
            l2: {$ref: "#/components/schemas/MissRate"}
            itlb: {$ref: "#/components/schemas/MissRate"}
            dtlb: {$ref: "#/components/schemas/MissRate"}
            branch: {$ref: "#/components/schemas/MissRate"}
        cpi_stack: {$ref: "#/components/schemas/Figures", description: Parts that sum to the CPI.}
        instruction_mix: {$ref: "#/components/schemas/Figures", description: Shares that sum to 1.}
        counters: {$ref: "#/components/schemas/Figures", description: The raw counts.}
        error:
          type: object
          required: [estimated, measured]
          additionalProperties: false
          properties:
            estimated: {$ref: "#/components/schemas/Figure", description: The relative half-width of the CPI's interval.}
            measured:
              $ref: "#/components/schemas/Figures"
              description: Signed relative errors of `cpi` and each miss rate, against a finished detailed run.
        speedup:
          type: object
          required: [reduction, estimated, measured]
          additionalProperties: false
          properties:
            reduction: {$ref: "#/components/schemas/Figure", description: All instructions over detailed ones.}
            estimated: {$ref: "#/components/schemas/Figure", description: The estimated CPU time of a detailed run over this run's.}
            measured: {$ref: "#/components/schemas/Figure", description: A finished detailed run's CPU time over this run's.}
        cost:
          type: object
          required: [detailed, warmed, skipped, cpu_seconds, wall_seconds]
          additionalProperties: false
          properties:
            detailed: {$ref: "#/components/schemas/Count"}
            warmed: {$ref: "#/components/schemas/Count"}
            skipped: {$ref: "#/components/schemas/Count"}
            passes: {$ref: "#/components/schemas/Count"}
            cpu_seconds: {type: number}
            wall_seconds: {type: number}
        guest:
          type: object
          required: [exit_code, stdout_sha256]
          additionalProperties: false
          properties:
            exit_code: {type: [integer, "null"], description: Null if the run ended before the program did.}
            stdout_sha256: {type: string, pattern: "^[0-9a-f]{64}$"}
            stdout_bytes: {$ref: "#/components/schemas/Count"}
            stderr_bytes: {$ref: "#/components/schemas/Count"}
        policy:
          description: Also holds whatever else the policy found.
          type: object
          required: [name, samples]
          properties:
            name: {type: string}
            samples: {$ref: "#/components/schemas/Count"}
        exact: {type: boolean, description: Nothing was estimated.}
        complete: {type: boolean, description: False if the budget cut the run short.}
        engine_version: {type: string}
        warnings: {type: array, items: {type: string}}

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

    File:
      type: object
      required: [name, size]
      additionalProperties: false
      properties:
        name: {type: string}
        size: {$ref: "#/components/schemas/Count"}

    Artifact:
      type: object
      required: [id, sha256, size]
      additionalProperties: false
      properties:
        id: {type: string, pattern: "^sha256:[0-9a-f]{64}$", description: What a definition calls it.}
        sha256: {type: string, pattern: "^[0-9a-f]{64}$"}
        size: {$ref: "#/components/schemas/Count"}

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
        config: {$ref: "#/components/schemas/Definition/properties/config"}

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

    # From here on, `make openapi` writes the schemas from the option tables.
