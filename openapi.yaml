# Written by `make openapi` from api/spec and the option tables.

openapi: 3.1.0
info:
  title: axpsim
  version: "1"
  description: |
    Post an Alpha program, and get its CPI and miss rates on any processor configuration, with an
    error bar. Every error is an RFC 9457 problem document. Every GET also answers HEAD.
servers:
  - url: /
security:
  - token: []
  - {}
tags:
  - {name: artifacts, description: "Binaries and inputs, stored once by content."}
  - {name: compare, description: Stored results side by side.}
  - {name: experiments, description: "One program, on one machine, under one policy."}
  - {name: gates, description: "Whether a program got slower: a verdict for CI, and its history."}
  - {name: outputs, description: What an experiment wrote.}
  - {name: pages, description: "The dashboard, and this document."}
  - {name: server, description: "What this server offers, and how it is doing."}
  - {name: sweeps, description: "One definition, with some of its fields varied."}
paths:
  /v1/artifacts:
    post:
      operationId: createArtifact
      tags: [artifacts]
      summary: Store a binary or an input
      parameters:
        - {
            name: name,
            in: query,
            description: "What to show in place of its hash. The default is the upload's file name.",
            schema: {type: string}
          }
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
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit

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
        - {
            name: sha256,
            in: path,
            required: true,
            description: "With or without `sha256:`.",
            schema: {type: string}
          }
      responses:
        "200": {$ref: "#/components/responses/Bytes"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read
  /v1/options:
    get:
      operationId: getOptions
      tags: [server]
      summary: Every field of a definition, with its type, default, range and help
      responses:
        "200":
          description: The JSON Schema of a definition. `x-kind` is each field's type, and `x-unit` its unit.
            One with `x-module` also takes a module, as sha256:HEX.
          content:
            application/json:
              schema:
                type: object
                required: [properties]
                properties:
                  properties: {type: object, additionalProperties: true}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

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
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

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
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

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
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read
  /v1/compare:
    get:
      operationId: compare
      tags: [compare]
      summary: Compare policies by error and cost, or machines or builds by speed-up
      description: The filters choose the runs, and at least one is needed.
      parameters:
        - name: by
          in: query
          description: |
            By default `config` if the machines differ and no two policies ran the same work; `binary`
            for uploads without references that share an input, a machine and a policy; and otherwise
            `policy`.
          schema: {type: string, enum: [policy, config, binary]}
        - name: baseline
          in: query
          description: |
            The id of one of the runs, or the title of a row. By config or binary, the default is the first
            of those whose runs went wrong least often. By policy, it takes the place of `detailed`.
          schema: {type: string}
        - name: cost
          in: query
          description: What the frontier takes as cost, CPU time or instructions in detail.
          schema: {type: string, enum: [time, instructions], default: time}
        - {name: format, in: query, schema: {type: string, enum: [json, csv, markdown], default: json}}
        - $ref: "#/components/parameters/wait"
        - $ref: "#/components/parameters/sweep"
        - $ref: "#/components/parameters/ids"
        - $ref: "#/components/parameters/status"
        - $ref: "#/components/parameters/policy"
        - $ref: "#/components/parameters/binary"
        - $ref: "#/components/parameters/preset"
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/search"
        - $ref: "#/components/parameters/label"
        - $ref: "#/components/parameters/owner"
      responses:
        "200":
          description: The comparison.
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/PolicyComparison"
                  - $ref: "#/components/schemas/ConfigComparison"
                  - $ref: "#/components/schemas/BinaryComparison"
            text/csv:
              schema: {type: string}
            text/markdown:
              schema: {type: string}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read
  /v1/experiments:
    post:
      operationId: createExperiment
      tags: [experiments]
      summary: Queue an experiment
      description: A request that is refused stores nothing, not even its uploads.
      parameters:
        - $ref: "#/components/parameters/wait"
        - {$ref: "#/components/parameters/idempotencyKey"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ExperimentRequest"}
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
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit
    get:
      operationId: listExperiments
      tags: [experiments]
      summary: List experiments
      parameters:
        - $ref: "#/components/parameters/status"
        - $ref: "#/components/parameters/policy"
        - $ref: "#/components/parameters/binary"
        - $ref: "#/components/parameters/preset"
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/search"
        - $ref: "#/components/parameters/label"
        - $ref: "#/components/parameters/sweep"
        - $ref: "#/components/parameters/owner"
        - $ref: "#/components/parameters/ids"
        - $ref: "#/components/parameters/before"
        - name: sort
          in: query
          description: A leading `-` reverses the order. Experiments that lack the value come last.
          schema:
            type: string
            default: -id
            enum:
              [
                id,
                -id,
                name,
                -name,
                status,
                -status,
                program,
                -program,
                preset,
                -preset,
                policy,
                -policy,
                instructions,
                -instructions,
                cycles,
                -cycles,
                cpi,
                -cpi,
                estimated_error,
                -estimated_error,
                estimated_speedup,
                -estimated_speedup,
                cpu_seconds,
                -cpu_seconds
              ]
        - {
            name: cursor,
            in: query,
            description: "Where the page starts, as `next` gives it.",
            schema: {type: string}
          }
        - name: view
          in: query
          description: "`summary` gives flat items, without the definition and the result."
          schema: {type: string, enum: [full, summary], default: full}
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
                  items:
                    type: array
                    items:
                      oneOf:
                        - $ref: "#/components/schemas/Experiment"
                        - $ref: "#/components/schemas/ExperimentSummary"
                  next: {type: [string, "null"], description: "The path and query of the next page, if any."}
            text/csv:
              schema: {type: string}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

  /v1/experiments/check:
    post:
      operationId: checkExperiment
      tags: [experiments]
      summary: Check an experiment, and store nothing
      description: It checks all that a submission does, but for the quotas.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ExperimentRequest"}
            example: {binary: "example:compress", config: wide8}
          multipart/form-data:
            schema: {$ref: "#/components/schemas/Form"}
      responses:
        "200":
          description: What would be queued.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ExperimentCheck"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit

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
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read
    delete:
      operationId: deleteExperiment
      tags: [experiments]
      summary: Delete an experiment with its result and output, stopping it if it runs
      responses:
        "204": {description: It is gone.}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict", description: It is the baseline of a series.}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit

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
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit
  /v1/gates:
    post:
      operationId: createGate
      tags: [gates]
      summary: Run a candidate, and judge it against a baseline
      description: It takes an experiment's fields and those of `GateRules`, side by side.
      parameters:
        - $ref: "#/components/parameters/waitForVerdict"
        - $ref: "#/components/parameters/check"
        - $ref: "#/components/parameters/report"
        - {$ref: "#/components/parameters/idempotencyKey"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/GateRequest"}
            example: {binary: "example:compress", input: {args: ["10"]}, series: compress, threshold: 2%}
          multipart/form-data:
            schema: {$ref: "#/components/schemas/Form"}
          application/x-www-form-urlencoded:
            schema: {type: object, additionalProperties: {type: string}}
      responses:
        "201":
          description: It is stored. Its `verdict` is null unless it came within `wait`.
          headers:
            Location: {$ref: "#/components/headers/Location"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/GateReport"}
            text/markdown: {schema: {type: string}}
            application/xml: {schema: {type: string}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NoPass"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit
    get:
      operationId: listGates
      tags: [gates]
      summary: List gates, newest first
      parameters:
        - {
            name: series,
            in: query,
            schema: {type: string},
            description: Empty for the gates that are in none.
          }
        - $ref: "#/components/parameters/gateVerdict"
        - $ref: "#/components/parameters/gateBranch"
        - $ref: "#/components/parameters/gateCommit"
        - $ref: "#/components/parameters/gatePageBefore"
        - $ref: "#/components/parameters/gatePageLimit"
      responses:
        "200":
          description: A page of gates.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                additionalProperties: false
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Gate"}}
                  next: {type: [string, "null"]}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

  /v1/gates/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      operationId: getGate
      tags: [gates]
      summary: Read a gate, or a report of it
      parameters:
        - $ref: "#/components/parameters/waitForVerdict"
        - $ref: "#/components/parameters/check"
        - $ref: "#/components/parameters/report"
      responses:
        "200":
          description: The gate as it stands.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/GateReport"}
            text/markdown: {schema: {type: string}}
            application/xml: {schema: {type: string}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NoPass"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read
    delete:
      operationId: deleteGate
      tags: [gates]
      summary: Delete a gate that is in no series, but not its experiments
      responses:
        "204": {description: It is gone.}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit

  /v1/gates/{id}/accept:
    parameters:
      - $ref: "#/components/parameters/id"
    post:
      operationId: acceptGate
      tags: [gates]
      summary: Make its run the baseline, whatever its verdict
      description: The verdict stays. If the series has a pin, that moves here too, and a warning in the
        answer says so. It takes the series' owner, one of its members or an admin, as do pinning
        and unpinning.
      responses:
        "200": {$ref: "#/components/responses/Gate"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit

  /v1/gates/{id}/pin:
    parameters:
      - $ref: "#/components/parameters/id"
    post:
      operationId: pinGate
      tags: [gates]
      summary: Judge the series' later gates against this run, however many pass
      responses:
        "200": {$ref: "#/components/responses/Gate"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit
    delete:
      operationId: unpinGate
      tags: [gates]
      summary: Take the pin off, if it is on this gate
      responses:
        "200": {$ref: "#/components/responses/Gate"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit

  /v1/gates/{id}/cancel:
    parameters:
      - $ref: "#/components/parameters/id"
    post:
      operationId: cancelGate
      tags: [gates]
      summary: Cancel a gate that has no verdict, and the runs that it queued
      description: It takes the gate's owner, the series' owner or an admin.
      responses:
        "200": {$ref: "#/components/responses/Gate"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit

  /v1/series:
    get:
      operationId: listSeries
      tags: [gates]
      summary: List series, newest first
      parameters:
        - $ref: "#/components/parameters/gatePageBefore"
        - $ref: "#/components/parameters/gatePageLimit"
      responses:
        "200":
          description: A page of series.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                additionalProperties: false
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Series"}}
                  next: {type: [string, "null"]}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

  /v1/series/{name}:
    parameters:
      - {name: name, in: path, required: true, schema: {type: string}}
    get:
      operationId: getSeries
      tags: [gates]
      summary: Read a series' history by commit, newest first
      parameters:
        - $ref: "#/components/parameters/gateVerdict"
        - $ref: "#/components/parameters/gateBranch"
        - $ref: "#/components/parameters/gateCommit"
        - $ref: "#/components/parameters/gatePageBefore"
        - $ref: "#/components/parameters/gatePageLimit"
        - name: format
          in: query
          description: CSV has a row for each check of all the gates that match, unless `limit` is given.
          schema: {type: string, enum: [json, csv], default: json}
      responses:
        "200":
          description: The series, with a page of its gates as `items` and `next`.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Series", required: [items, next]}
            text/csv: {schema: {type: string}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read
    patch:
      operationId: changeSeries
      tags: [gates]
      summary: Name the tokens that may accept, pin and unpin besides its owner
      description: It takes the series' owner or an admin, and replaces the list.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [members]
              additionalProperties: false
              properties:
                members: {type: array, items: {type: string}}
            example: {members: [ann]}
      responses:
        "200":
          description: The series as it stands.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Series"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit
    delete:
      operationId: deleteSeries
      tags: [gates]
      summary: Delete a series and its gates, but not their experiments
      responses:
        "204": {description: It is gone.}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit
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
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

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
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

  /v1/experiments/{id}/samples:
    get:
      operationId: getSamples
      tags: [outputs]
      summary: The stretches that a finished experiment measured in detail
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/wait"
        - {name: format, in: query, schema: {type: string, enum: [json, csv], default: json}}
      responses:
        "200":
          description: The samples, in the order of the run.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Samples"}
            text/csv: {}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

  /v1/experiments/{id}/functions:
    get:
      operationId: getFunctions
      tags: [outputs]
      summary: Where the cycles of a finished experiment went, by function
      parameters:
        - {
            name: baseline,
            in: query,
            description: Another experiment to compare it with.,
            schema: {$ref: "#/components/schemas/Id"}
          }
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/wait"
        - {name: format, in: query, schema: {type: string, enum: [json, csv], default: json}}
      responses:
        "200":
          description: The functions, costliest first; or with `baseline`, their changes.
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/Functions"
                  - $ref: "#/components/schemas/FunctionComparison"
            text/csv: {}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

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
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

  /v1/experiments/{id}/files/{name}:
    get:
      operationId: getFile
      tags: [outputs]
      summary: One file that the program wrote
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/wait"
        - {
            name: name,
            in: path,
            required: true,
            description: It may contain slashes.,
            schema: {type: string}
          }
      responses:
        "200": {$ref: "#/components/responses/Bytes"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

  /axpsim.h:
    get:
      operationId: getMarksHeader
      tags: [outputs]
      summary: The C and C++ header whose marks make a region
      responses:
        "200":
          description: The header.
          content:
            text/plain: {}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: anyone

  /axpsim_module.h:
    get:
      operationId: getModuleHeader
      tags: [outputs]
      summary: The C and C++ header that a predictor, prefetcher or replacement policy is built against
      responses:
        "200":
          description: The header.
          content:
            text/plain: {}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: anyone
  /:
    get:
      operationId: getDashboard
      tags: [pages]
      summary: The dashboard
      responses:
        "200": {$ref: "#/components/responses/Page"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: anyone

  /docs:
    get:
      operationId: getApiViewer
      tags: [pages]
      summary: This document, as a page
      responses:
        "200": {$ref: "#/components/responses/Page"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: anyone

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
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: anyone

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
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: anyone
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
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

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
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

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
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: anyone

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
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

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
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: anyone
  /v1/sweeps:
    post:
      operationId: createSweep
      tags: [sweeps]
      summary: Queue an experiment for each combination of values
      description: Every combination is checked first. A request that is refused stores nothing.
      parameters:
        - $ref: "#/components/parameters/wait"
        - {$ref: "#/components/parameters/idempotencyKey"}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - $ref: "#/components/schemas/SweepRequest"
                - $ref: "#/components/schemas/BundleRequest"
            example: {binary: "example:compress", vary: {config.l2.size: [256KB, 1MB], seed: [1, 2]}}
          multipart/form-data:
            schema:
              $ref: "#/components/schemas/Form"
              description: Also `vary` in JSON, or parts `vary.PATH` that each hold a value, a list or an upload.
                Or only `bundle`, an upload.
          application/x-www-form-urlencoded:
            schema: {type: object, additionalProperties: {type: string}}
      responses:
        "201":
          description: It is stored. Its `status` tells whether it ended within `wait`.
          headers:
            Location: {$ref: "#/components/headers/Location"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Sweep"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit
    get:
      operationId: listSweeps
      tags: [sweeps]
      summary: List sweeps, newest first
      parameters:
        - $ref: "#/components/parameters/owner"
        - $ref: "#/components/parameters/before"
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 50}}
      responses:
        "200":
          description: A page of sweeps, without their `definition`, `vary`, `skipped` and `reproduction`.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                additionalProperties: false
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Sweep"}}
                  next: {type: [string, "null"], description: "The path and query of the next page, if any."}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

  /v1/sweeps/check:
    post:
      operationId: checkSweep
      tags: [sweeps]
      summary: Check a sweep, and store nothing
      description: It checks all that a submission does, but for the quotas.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/SweepRequest"}
            example: {binary: "example:compress", vary: {config.l2.size: [256KB, 1MB]}}
          multipart/form-data:
            schema: {$ref: "#/components/schemas/Form"}
      responses:
        "200":
          description: What would be queued.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/SweepCheck"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Unprocessable"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit

  /v1/sweeps/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      operationId: getSweep
      tags: [sweeps]
      summary: Read a sweep's progress, or its runs as CSV
      description: "`GET /v1/experiments?sweep=ID` lists its runs as JSON."
      parameters:
        - $ref: "#/components/parameters/wait"
        - {name: format, in: query, schema: {type: string, enum: [json, csv], default: json}}
      responses:
        "200":
          description: The sweep. CSV has a row for each run, a column `vary.PATH` for each varied field, and
            the CPI stack.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Sweep"}
            text/csv:
              schema: {type: string}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read
    delete:
      operationId: deleteSweep
      tags: [sweeps]
      summary: Delete a sweep with all its runs
      responses:
        "204": {description: It is gone.}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit

  /v1/sweeps/{id}/samples:
    get:
      operationId: getSweepSamples
      tags: [sweeps]
      summary: The samples of all of a sweep's runs that are done
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/wait"
        - {name: format, in: query, schema: {type: string, enum: [json, csv], default: json}}
      responses:
        "200":
          description: By run. CSV has a row for each sample, with its run's `id` and a column `vary.PATH` for
            each varied field.
          content:
            application/json:
              schema:
                type: object
                required: [items]
                additionalProperties: false
                properties:
                  items:
                    type: array
                    items:
                      type: object
                      required: [id, varied, samples]
                      additionalProperties: false
                      properties:
                        id: {$ref: "#/components/schemas/Id"}
                        varied: {type: object, description: The value of each varied field., additionalProperties: true}
                        samples: {type: array, items: {$ref: "#/components/schemas/Sample"}}
            text/csv:
              schema: {type: string}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

  /v1/sweeps/{id}/bundle:
    get:
      operationId: getSweepBundle
      tags: [sweeps]
      summary: A sweep with its programs, inputs, results and versions, as one file
      description: Post it to `/v1/sweeps` as `bundle`, on any server, to run it again.
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/wait"
      responses:
        "200":
          description: A tar archive.
          content:
            application/gzip: {}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: read

  /v1/sweeps/{id}/cancel:
    post:
      operationId: cancelSweep
      tags: [sweeps]
      summary: Cancel the runs of a sweep that have not ended
      description: Those that have ended stay. Cancelling again changes nothing.
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "200":
          description: The sweep as it stands.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Sweep"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
      x-role: submit
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: |
        From `axpsimd token create`. A server on loopback demands none, unless it was started with
        `--require-tokens`. Each operation's `x-role` is the least role that may use it.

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
    idempotencyKey:
      name: Idempotency-Key
      in: header
      description: |
        Makes a retry safe. For 24 hours, the same request from the same token under this key makes
        nothing new, and is answered with what the first one made and `Idempotent-Replayed: true`,
        or with 404 if that has been deleted. A different request under it gets 422.
      schema: {type: string, pattern: "^[ -~]{1,255}$"}
    status: {name: status, in: query, schema: {$ref: "#/components/schemas/Status"}}
    policy: {name: policy, in: query, description: A policy's name., schema: {type: string}}
    binary:
      {
        name: binary,
        in: query,
        description: "`sha256:HEX` or `example:NAME`.",
        schema: {type: string}
      }
    preset:
      {
        name: preset,
        in: query,
        description: The preset that the machine started from.,
        schema: {type: string}
      }
    name: {name: name, in: query, description: The exact name., schema: {type: string}}
    search:
      {
        name: search,
        in: query,
        description: "Text within the name, the program's name or the arguments. Letter case, accents and
          spaces around it do not count.",
        schema: {type: string}
      }
    label:
      name: label
      in: query
      description: "`KEY=VALUE` or `KEY:VALUE`. If it is repeated, all must match."
      schema: {type: array, items: {type: string}}
    sweep:
      {
        name: sweep,
        in: query,
        description: The runs of this sweep.,
        schema: {$ref: "#/components/schemas/Id"}
      }
    owner:
      {
        name: owner,
        in: query,
        description: The name of the token that submitted it.,
        schema: {type: string}
      }
    ids:
      {
        name: ids,
        in: query,
        description: "Experiments' ids, with commas between.",
        schema: {type: string}
      }
    before:
      {
        name: before,
        in: query,
        description: Only smaller ids.,
        schema: {$ref: "#/components/schemas/Id"}
      }
    waitForVerdict:
      name: wait
      in: query
      description: Hold the answer for up to this many seconds, until the gate has ended.
      schema: {type: number, minimum: 0, maximum: 86400, default: 0}
    check:
      name: check
      in: query
      description: Answer 409 unless the verdict is `pass`.
      schema: {type: boolean, default: false}
    report:
      name: format
      in: query
      schema: {type: string, enum: [json, markdown, junit, bencher, github-action-benchmark], default: json}
    gateVerdict: {name: verdict, in: query, schema: {$ref: "#/components/schemas/Verdict"}}
    gateBranch:
      {
        name: branch,
        in: query,
        description: "Its `branch` label, or without one its base branch.",
        schema: {type: string}
      }
    gateCommit: {name: commit, in: query, description: Its `commit` label., schema: {type: string}}
    gatePageBefore: {name: before, in: query, description: Only smaller ids., schema: {type: integer, minimum: 1}}
    gatePageLimit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 50}}

  headers:
    RetryAfter:
      description: Seconds after which to try again.
      required: true
      schema: {type: integer, minimum: 1}
    Location:
      description: The path of what was stored.
      required: true
      schema: {type: string}

  responses:
    Bytes:
      description: The contents, byte for byte.
      content:
        application/octet-stream: {}
    BadRequest:
      description: The URL or the body cannot be read.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Unauthorized:
      description: The token is missing, wrong or revoked.
      headers:
        WWW-Authenticate: {required: true, schema: {type: string}}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Forbidden:
      description: |
        The token may not do this, or the request comes from a page of another site or names a
        foreign host.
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
    TooManyRequests:
      description: It is over one of the token's quotas, which is named.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Unavailable:
      description: The database or the disk has failed, or the server is full or stopping.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Artifact:
      description: It is stored, by this request (201) or an earlier one (200).
      headers:
        Location: {$ref: "#/components/headers/Location"}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Artifact"}
    Experiment:
      description: The experiment as it stands.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Experiment"}
    Gate:
      description: The gate as it stands.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Gate"}
    NoPass:
      description: |
        `check` is set, and the verdict is not `pass` or has not come. The body is the report, or a
        problem document where that format has no place for the reason.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/GateReport"}
        text/markdown: {schema: {type: string}}
        application/xml: {schema: {type: string}}
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Stream:
      description: The bytes as the program wrote them, which need not be text.
      content:
        text/plain: {}
    Page:
      description: The page.
      content:
        text/html: {}

  schemas:
    Id: {type: integer, minimum: 1}
    Count: {type: integer, minimum: 0}
    Time: {type: string, format: date-time}
    Figure: {type: [number, "null"], description: Null where it is not known.}
    Status: {type: string, enum: [queued, running, done, failed, cancelled]}
    Upload: {contentMediaType: application/octet-stream}
    Warnings: {type: array, items: {type: string}, description: Sentences to read before the figures.}
    FileNames:
      description: |
        The names of uploads, by the dotted paths of the fields that they gave values to: `binary`,
        `input.stdin`, `input.archive`, `config`, a module's field, and any key of `varied`.
      type: object
      additionalProperties: {type: string}

    FromFiles:
      description: The files that a request's values came from, so that they are shown by name, as a
        form's uploads are.
      type: array
      items:
        type: object
        required: [field, value, name]
        additionalProperties: false
        properties:
          field: {type: string, description: "As a form's part is named: `binary`, `vary.config`."}
          value: {type: string, description: "`sha256:HEX`, or the file's text."}
          name: {type: string}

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
    Artifact:
      type: object
      required: [id, sha256, size, name]
      additionalProperties: false
      properties:
        id: {type: string, pattern: "^sha256:[0-9a-f]{64}$", description: What a definition calls it.}
        sha256: {type: string, pattern: "^[0-9a-f]{64}$"}
        size: {$ref: "#/components/schemas/Count"}
        name: {type: [string, "null"], description: The one that this request gave it.}
    Policy:
      type: object
      required: [name, description, default, options]
      additionalProperties: false
      properties:
        name: {type: string}
        description: {type: string}
        default: {type: boolean}
        options: {type: object, description: A JSON Schema., additionalProperties: true}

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
        binary:
          {
            type: string,
            description: "What a definition calls it. The argument N runs about N times 10M instructions."
          }
        description: {type: string}
        language: {type: string}
        kind: {type: string, enum: [integer, floating]}
    Excluded:
      description: The runs that count in no figure.
      type: array
      items:
        type: object
        required: [id, name, binary, input, workload, config, policy, reason]
        additionalProperties: false
        properties:
          id: {$ref: "#/components/schemas/Id"}
          name: {type: [string, "null"]}
          workload: {type: string}
          config: {type: string}
          policy: {type: string}
          binary: {type: string}
          input: {type: string}
          reason: {type: string}

    Settings:
      description: Values by dotted path, written as titles show them.
      type: object
      additionalProperties: {type: string}

    Comparable:
      description: False if the rows have no work in common. Each mean is then of its own row's runs, and
        no row is on the frontier.
      type: boolean

    Unshared:
      description: The titles of the work that some row lacks, and that is therefore in no mean.
      type: array
      items: {type: string}

    PolicyComparison:
      type: object
      required:
        [
          by,
          baseline,
          baselines,
          warnings,
          comparable,
          shared,
          unshared,
          engine_versions,
          rows,
          excluded
        ]
      additionalProperties: false
      properties:
        by: {const: policy}
        baseline: {type: string, description: The title of the policy that errors are measured against.}
        baselines:
          {
            type: array,
            items: {type: string},
            description: The titles that have a result to serve as the baseline.
          }
        warnings: {$ref: "#/components/schemas/Warnings"}
        comparable: {$ref: "#/components/schemas/Comparable"}
        shared: {$ref: "#/components/schemas/Settings", description: What all the runs have in common.}
        unshared: {$ref: "#/components/schemas/Unshared"}
        engine_versions: {type: array, items: {type: string}}
        excluded: {$ref: "#/components/schemas/Excluded"}
        rows:
          description: One for each policy, with its options and its budget.
          type: array
          items:
            type: object
            required:
              [
                title,
                settings,
                curve,
                policy,
                budget,
                mean_error,
                worst_error,
                intervals,
                held,
                detailed_instructions,
                reduction,
                speedup,
                frontier,
                runs
              ]
            additionalProperties: false
            properties:
              title: {type: string, description: "Such as `expert (mode=rate)`."}
              settings: {$ref: "#/components/schemas/Settings"}
              curve:
                {
                  type: string,
                  description: "The title without the budget, which the rows of one policy at several budgets share."
                }
              policy: {type: object, additionalProperties: true}
              budget: {type: object, additionalProperties: true}
              mean_error:
                {
                  $ref: "#/components/schemas/Figures",
                  description: "Of the absolute errors, for `cpi` and each miss rate."
                }
              worst_error: {$ref: "#/components/schemas/Figures"}
              intervals: {$ref: "#/components/schemas/Count", description: The runs that gave an interval.}
              held: {$ref: "#/components/schemas/Count", description: The intervals that hold the reference's CPI.}
              detailed_instructions: {$ref: "#/components/schemas/Figure", description: The mean.}
              reduction: {$ref: "#/components/schemas/Figure", description: The geometric mean.}
              speedup: {$ref: "#/components/schemas/Figure", description: The geometric mean.}
              frontier: {type: boolean, description: No other row is both more accurate and cheaper.}
              runs:
                type: array
                items:
                  type: object
                  required:
                    [
                      id,
                      name,
                      workload,
                      config,
                      seed,
                      reference_id,
                      cpi,
                      reference_cpi,
                      error,
                      same_windows,
                      estimated_error,
                      held,
                      detailed_instructions,
                      reduction,
                      speedup,
                      in_mean,
                      exit_code,
                      engine_version
                    ]
                  additionalProperties: false
                  properties:
                    id: {$ref: "#/components/schemas/Id"}
                    name: {type: [string, "null"]}
                    workload: {type: string}
                    config: {type: string}
                    seed: {$ref: "#/components/schemas/Count"}
                    reference_id: {$ref: "#/components/schemas/Id"}
                    cpi: {$ref: "#/components/schemas/Figure"}
                    reference_cpi: {$ref: "#/components/schemas/Figure"}
                    error:
                      {
                        $ref: "#/components/schemas/Figures",
                        description: "Signed and relative, for `cpi` and each miss rate."
                      }
                    same_windows:
                      {
                        type: boolean,
                        description: "The reference measured the same windows, so the errors of miss rates are of those."
                      }
                    estimated_error: {$ref: "#/components/schemas/Figure"}
                    held: {type: [boolean, "null"]}
                    detailed_instructions: {$ref: "#/components/schemas/Count"}
                    reduction: {$ref: "#/components/schemas/Figure"}
                    speedup: {$ref: "#/components/schemas/Figure"}
                    in_mean: {type: boolean, description: Every row has its work.}
                    exit_code: {type: [integer, "null"]}
                    engine_version: {type: string}

    Speedup:
      description: The baseline's cycles over these. Without a statistical bound, all but `value` are null.
      type: object
      required: [value, low, high, confidence, significant]
      additionalProperties: false
      properties:
        value: {type: number}
        low: {$ref: "#/components/schemas/Figure"}
        high: {$ref: "#/components/schemas/Figure"}
        confidence: {$ref: "#/components/schemas/Figure"}
        significant: {type: [boolean, "null"], description: The interval leaves out 1.}

    ConfigComparison:
      type: object
      required:
        [
          by,
          baseline,
          baselines,
          warnings,
          comparable,
          shared,
          unshared,
          engine_versions,
          rows,
          excluded
        ]
      additionalProperties: false
      properties:
        by: {const: config}
        baseline: {type: [string, "null"], description: The title of the baseline's machine.}
        baselines:
          {
            type: array,
            items: {type: string},
            description: The titles that have a result to serve as the baseline.
          }
        warnings: {$ref: "#/components/schemas/Warnings"}
        comparable: {$ref: "#/components/schemas/Comparable"}
        shared: {$ref: "#/components/schemas/Settings", description: What all the runs have in common.}
        unshared: {$ref: "#/components/schemas/Unshared"}
        engine_versions: {type: array, items: {type: string}}
        excluded: {$ref: "#/components/schemas/Excluded"}
        rows:
          {
            type: array,
            items: {$ref: "#/components/schemas/SpeedupRow"},
            description: One for each machine. The baseline's is first.
          }

    BinaryComparison:
      type: object
      required:
        [
          by,
          baseline,
          baselines,
          warnings,
          comparable,
          shared,
          unshared,
          engine_versions,
          rows,
          excluded
        ]
      additionalProperties: false
      properties:
        by: {const: binary}
        baseline: {type: [string, "null"], description: The title of the baseline's build.}
        baselines:
          {
            type: array,
            items: {type: string},
            description: The titles that have a result to serve as the baseline.
          }
        warnings: {$ref: "#/components/schemas/Warnings"}
        comparable: {$ref: "#/components/schemas/Comparable"}
        shared: {$ref: "#/components/schemas/Settings", description: What all the runs have in common.}
        unshared: {$ref: "#/components/schemas/Unshared"}
        engine_versions: {type: array, items: {type: string}}
        excluded: {$ref: "#/components/schemas/Excluded"}
        rows:
          {
            type: array,
            items: {$ref: "#/components/schemas/SpeedupRow"},
            description: One for each build. The baseline's is first.
          }

    SpeedupRow:
      type: object
      required: [title, settings, workloads, speedup, runs]
      additionalProperties: false
      properties:
        title: {type: string, description: "Such as `ev6 (l2.size=256KB)`, or a build's file name."}
        settings: {$ref: "#/components/schemas/Settings"}
        workloads:
          {
            $ref: "#/components/schemas/Count",
            description: "In the mean. By binary, each is an input on a machine."
          }
        speedup: {$ref: "#/components/schemas/Speedup", description: The geometric mean over the workloads.}
        runs:
          type: array
          items:
            type: object
            required:
              [
                id,
                name,
                workload,
                policy,
                seed,
                baseline_id,
                cpi,
                baseline_cpi,
                cycles,
                baseline_cycles,
                instructions,
                baseline_instructions,
                speedup,
                paired,
                in_mean,
                exit_code,
                engine_version
              ]
            additionalProperties: false
            properties:
              id: {$ref: "#/components/schemas/Id"}
              name: {type: [string, "null"]}
              workload: {type: string}
              input: {type: string, description: By binary only.}
              config: {type: string, description: By binary only.}
              policy: {type: string}
              seed: {$ref: "#/components/schemas/Count"}
              baseline_id: {$ref: "#/components/schemas/Id"}
              cpi: {type: number}
              baseline_cpi: {type: number}
              cycles: {$ref: "#/components/schemas/Figure"}
              baseline_cycles: {$ref: "#/components/schemas/Figure"}
              instructions: {$ref: "#/components/schemas/Count"}
              baseline_instructions: {$ref: "#/components/schemas/Count"}
              speedup: {$ref: "#/components/schemas/Speedup"}
              paired: {type: boolean, description: The interval comes from samples that the two runs share.}
              in_mean: {type: boolean, description: Every row has its work.}
              exit_code: {type: [integer, "null"]}
              engine_version: {type: string}
    ExperimentRequest:
      description: A definition as it is sent. Send only what is to differ from the defaults.
      type: object
      required: [binary]
      additionalProperties: false
      properties:
        name:
          type: [string, "null"]
          x-kind: text
          description: A title for people. In a form, the default is the uploaded binary's file name.
        labels:
          type: object
          x-kind: map
          description: Free labels to find the experiment by, such as a branch and a commit.
          additionalProperties:
            type: string
        binary:
          type: [string, "null"]
          x-kind: text
          description: The program, as sha256:HEX or example:NAME. It is the only required field.
        input:
          $ref: "#/components/schemas/InputRequest"
        config:
          $ref: "#/components/schemas/ConfigRequest"
        policy:
          $ref: "#/components/schemas/PolicyRequest"
        budget:
          $ref: "#/components/schemas/BudgetRequest"
        region:
          $ref: "#/components/schemas/RegionRequest"
        layouts:
          type: [integer, string, "null"]
          x-kind: count
          description: Average over this many random placements of code and data, at the cost of a run for
            each. With none, the program is as it was linked.
          minimum: 2
          maximum: 256
        clock_check:
          type: boolean
          x-kind: flag
          description: Also count the instructions under a slower clock, to show whether the work depends on
            the time.
          x-default: false
        seed:
          type: [integer, string]
          x-kind: count
          description: Seeds the policy's choice of samples.
          minimum: 0
          x-default: 1
        reference:
          type: boolean
          x-kind: flag
          description: Also run the same work under `detailed`, to measure the error and the speed-up.
          x-default: false
        fresh:
          type: boolean
          x-kind: flag
          description: Simulate even if the server holds the result of an identical definition.
          x-default: false
        priority:
          type: string
          x-kind: choice
          description: Its place in the server's queue.
          enum: [low, normal, high]
          x-default: normal
        args:
          type: [array, string]
          x-kind: list
          description: Short for `input.args`.
          items:
            type: string
        stdin:
          type: [string, "null"]
          x-kind: text
          description: Short for `input.stdin`.
        files:
          type: object
          x-kind: map
          description: Short for `input.files`.
          additionalProperties:
            type: string
        archive:
          type: [string, "null"]
          x-kind: text
          description: Short for `input.archive`.
        env:
          type: object
          x-kind: map
          description: Short for `input.env`.
          additionalProperties:
            type: string
        from_files:
          $ref: "#/components/schemas/FromFiles"

    ExperimentCheck:
      type: object
      required: [definition, file_names]
      additionalProperties: false
      properties:
        definition: {$ref: "#/components/schemas/Definition"}
        file_names: {$ref: "#/components/schemas/FileNames"}

    Form:
      description: Any other part sets the field of the definition at its dotted path, such as `config.l2.size`.
      type: object
      additionalProperties: true
      properties:
        name: {type: string, description: The default is the uploaded binary's file name.}
        binary: {$ref: "#/components/schemas/Upload", description: "An upload, `sha256:HEX` or `example:NAME`."}
        stdin: {$ref: "#/components/schemas/Upload", description: "An upload, or `sha256:HEX`."}
        file:
          description: The working directory. Each upload's file name is its path there.
          type: array
          items: {$ref: "#/components/schemas/Upload"}
        archive:
          {
            $ref: "#/components/schemas/Upload",
            description: "The working directory as tar or zip: an upload, or `sha256:HEX`."
          }
        args: {type: string, description: "Split as a shell would split it, with no expansion."}
        config: {type: string, description: "A preset's name, JSON or sim-outorder flags, as text or an upload."}
        definition: {type: string, description: "A definition in JSON, which the other parts change."}

    Experiment:
      type: object
      required:
        [
          id,
          status,
          owner,
          created_at,
          started_at,
          finished_at,
          attempt,
          reused,
          reused_from,
          sweep_id,
          varied,
          file_names,
          reference_id,
          measured_against,
          definition,
          progress,
          result,
          failure
        ]
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        status: {$ref: "#/components/schemas/Status"}
        owner: {type: string, description: "The name of the token that submitted it, or empty."}
        created_at: {$ref: "#/components/schemas/Time"}
        started_at: {type: [string, "null"], format: date-time}
        finished_at: {type: [string, "null"], format: date-time}
        attempt:
          {
            $ref: "#/components/schemas/Count",
            description: "How often a worker has taken it, without the times that it made way for other work or
              met an unfit host."
          }
        reused:
          {
            type: boolean,
            description: "Its result and outputs are those of an identical definition, and nothing ran."
          }
        reused_from:
          {
            type: [integer, "null"],
            description: The experiment that did run. It may have been deleted since.
          }
        sweep_id: {type: [integer, "null"]}
        varied:
          {
            type: [object, "null"],
            description: "The values that its sweep gave it, by dotted path.",
            additionalProperties: true
          }
        file_names: {$ref: "#/components/schemas/FileNames"}
        reference_id: {type: [integer, "null"], description: "The detailed run that `reference` queued or reused."}
        measured_against: {type: [integer, "null"], description: "The finished detailed run behind `error.measured`."}
        definition: {$ref: "#/components/schemas/Definition", description: With every default filled in.}
        progress:
          oneOf: [{$ref: "#/components/schemas/Progress"}, {type: "null"}]
        result:
          oneOf: [{$ref: "#/components/schemas/Result"}, {type: "null"}]
        failure:
          oneOf: [{$ref: "#/components/schemas/Failure"}, {type: "null"}]

    ExperimentSummary:
      description: The columns of the CSV export, and the progress.
      type: object
      required:
        [
          id,
          name,
          status,
          program,
          preset,
          policy,
          labels,
          owner,
          sweep_id,
          varied,
          file_names,
          reused,
          progress,
          cpi,
          failure,
          created_at,
          started_at,
          finished_at
        ]
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: [string, "null"]}
        status: {$ref: "#/components/schemas/Status"}
        program: {type: string, description: The definition's `binary`.}
        preset: {type: [string, "null"]}
        policy: {type: string}
        labels: {type: object, additionalProperties: {type: string}}
        owner: {type: string}
        sweep_id: {type: [integer, "null"]}
        varied: {type: [object, "null"], additionalProperties: true}
        file_names: {$ref: "#/components/schemas/FileNames"}
        reused: {type: boolean}
        progress:
          oneOf: [{$ref: "#/components/schemas/Progress"}, {type: "null"}]
        complete: {type: [boolean, "null"]}
        instructions: {type: [integer, "null"]}
        cycles: {$ref: "#/components/schemas/Figure"}
        cpi: {$ref: "#/components/schemas/Figure"}
        cpi_low: {$ref: "#/components/schemas/Figure"}
        cpi_high: {$ref: "#/components/schemas/Figure"}
        confidence: {$ref: "#/components/schemas/Figure"}
        l1i_miss_rate: {$ref: "#/components/schemas/Figure"}
        l1d_miss_rate: {$ref: "#/components/schemas/Figure"}
        l2_miss_rate: {$ref: "#/components/schemas/Figure"}
        itlb_miss_rate: {$ref: "#/components/schemas/Figure"}
        dtlb_miss_rate: {$ref: "#/components/schemas/Figure"}
        branch_miss_rate: {$ref: "#/components/schemas/Figure"}
        l1i_mpki: {$ref: "#/components/schemas/Figure"}
        l1d_mpki: {$ref: "#/components/schemas/Figure"}
        l2_mpki: {$ref: "#/components/schemas/Figure"}
        itlb_mpki: {$ref: "#/components/schemas/Figure"}
        dtlb_mpki: {$ref: "#/components/schemas/Figure"}
        branch_mpki: {$ref: "#/components/schemas/Figure"}
        l3_miss_rate: {$ref: "#/components/schemas/Figure"}
        l3_mpki: {$ref: "#/components/schemas/Figure"}
        stlb_miss_rate: {$ref: "#/components/schemas/Figure"}
        stlb_mpki: {$ref: "#/components/schemas/Figure"}
        ipc: {$ref: "#/components/schemas/Figure"}
        ipc_low: {$ref: "#/components/schemas/Figure"}
        ipc_high: {$ref: "#/components/schemas/Figure"}
        l1i_prefetch_accuracy: {$ref: "#/components/schemas/Figure"}
        l1i_prefetch_coverage: {$ref: "#/components/schemas/Figure"}
        l1i_prefetch_lateness: {$ref: "#/components/schemas/Figure"}
        l1d_prefetch_accuracy: {$ref: "#/components/schemas/Figure"}
        l1d_prefetch_coverage: {$ref: "#/components/schemas/Figure"}
        l1d_prefetch_lateness: {$ref: "#/components/schemas/Figure"}
        l2_prefetch_accuracy: {$ref: "#/components/schemas/Figure"}
        l2_prefetch_coverage: {$ref: "#/components/schemas/Figure"}
        l2_prefetch_lateness: {$ref: "#/components/schemas/Figure"}
        l3_prefetch_accuracy: {$ref: "#/components/schemas/Figure"}
        l3_prefetch_coverage: {$ref: "#/components/schemas/Figure"}
        l3_prefetch_lateness: {$ref: "#/components/schemas/Figure"}
        row_hit_rate: {$ref: "#/components/schemas/Figure"}
        l1i_storage_bits: {$ref: "#/components/schemas/Figure"}
        l1d_storage_bits: {$ref: "#/components/schemas/Figure"}
        l2_storage_bits: {$ref: "#/components/schemas/Figure"}
        l3_storage_bits: {$ref: "#/components/schemas/Figure"}
        branch_storage_bits: {$ref: "#/components/schemas/Figure"}
        estimated_error: {$ref: "#/components/schemas/Figure"}
        measured_error: {$ref: "#/components/schemas/Figure"}
        reduction: {$ref: "#/components/schemas/Figure"}
        estimated_speedup: {$ref: "#/components/schemas/Figure"}
        measured_speedup: {$ref: "#/components/schemas/Figure"}
        cpu_seconds: {$ref: "#/components/schemas/Figure"}
        wall_seconds: {$ref: "#/components/schemas/Figure"}
        measured_against: {type: [integer, "null"]}
        detailed_instructions: {type: [integer, "null"]}
        exit_code: {type: [integer, "null"]}
        engine_version: {type: [string, "null"]}
        failure: {type: [string, "null"], description: The failure's message.}
        created_at: {$ref: "#/components/schemas/Time"}
        started_at: {type: [string, "null"], format: date-time}
        finished_at: {type: [string, "null"], format: date-time}

    Progress:
      description: How far a running experiment has come, or a stopped one came.
      type: object
      required: [phase, pass, instructions, length, fraction, remaining_seconds]
      additionalProperties: false
      properties:
        phase: {type: [string, "null"]}
        pass: {$ref: "#/components/schemas/Count"}
        instructions: {$ref: "#/components/schemas/Count", description: Run so far in this pass.}
        length:
          {
            type: [integer, "null"],
            description: "Of the region, once this run or an earlier one has found it."
          }
        fraction: {type: [number, "null"], minimum: 0, maximum: 1, description: Of this pass.}
        remaining_seconds: {$ref: "#/components/schemas/Figure", description: "Of this pass, at its pace so far."}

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
    Verdict: {type: string, enum: [pass, fail, inconclusive, incomparable]}

    GateRequest:
      description: A candidate's definition, and the rules to judge it by.
      type: object
      additionalProperties: false
      properties:
        name:
          type: [string, "null"]
          x-kind: text
          description: A title for people. In a form, the default is the uploaded binary's file name.
        labels:
          type: object
          x-kind: map
          description: Free labels to find the experiment by, such as a branch and a commit.
          additionalProperties:
            type: string
        binary:
          type: [string, "null"]
          x-kind: text
          description: The program, as sha256:HEX or example:NAME. It is the only required field.
        input:
          $ref: "#/components/schemas/InputRequest"
        config:
          $ref: "#/components/schemas/ConfigRequest"
        policy:
          $ref: "#/components/schemas/PolicyRequest"
        budget:
          $ref: "#/components/schemas/BudgetRequest"
        region:
          $ref: "#/components/schemas/RegionRequest"
        layouts:
          type: [integer, string, "null"]
          x-kind: count
          description: Average over this many random placements of code and data, at the cost of a run for
            each. With none, the program is as it was linked.
          minimum: 2
          maximum: 256
        clock_check:
          type: boolean
          x-kind: flag
          description: Also count the instructions under a slower clock, to show whether the work depends on
            the time.
          x-default: false
        seed:
          type: [integer, string]
          x-kind: count
          description: Seeds the policy's choice of samples.
          minimum: 0
          x-default: 1
        reference:
          type: boolean
          x-kind: flag
          description: Also run the same work under `detailed`, to measure the error and the speed-up.
          x-default: false
        fresh:
          type: boolean
          x-kind: flag
          description: Simulate even if the server holds the result of an identical definition.
          x-default: false
        priority:
          type: string
          x-kind: choice
          description: Its place in the server's queue.
          enum: [low, normal, high]
          x-default: normal
        args:
          type: [array, string]
          x-kind: list
          description: Short for `input.args`.
          items:
            type: string
        stdin:
          type: [string, "null"]
          x-kind: text
          description: Short for `input.stdin`.
        files:
          type: object
          x-kind: map
          description: Short for `input.files`.
          additionalProperties:
            type: string
        archive:
          type: [string, "null"]
          x-kind: text
          description: Short for `input.archive`.
        env:
          type: object
          x-kind: map
          description: Short for `input.env`.
          additionalProperties:
            type: string
        series:
          type: string
          description: The name of the history that the gate belongs to. It is required unless the baseline is
            a program or there are only ceilings.
        threshold:
          type: [number, string]
          description: The relative rise allowed, such as 0.02 or 2%.
          x-default: 0.02
        metrics:
          type: [array, string]
          items:
            type: string
          description: Each is `NAME`, or `NAME:THRESHOLD`. A name is `cycles`, `cpi`, `cycles_per_visit`,
            `instructions`, or a key of `miss_rates` followed by `_misses`, `_mpki` or `_miss_rate`,
            as in `l3_mpki`.
        ceilings:
          type: object
          additionalProperties:
            type: [number, string]
          description: The most allowed of each metric.
        baseline:
          type: [string, integer, "null"]
          description: An experiment's id; a program, which is then run like the candidate; or `latest` to
            pass over the series' pin.
        base_branch:
          type: [string, "null"]
          description: By default the series'.
        base_commit:
          type: [string, "null"]
          description: Judge against the series' run with this `commit` label.
        vary:
          type: object
          description: As in a sweep. It makes the gate a suite, with a benchmark for each combination. It may
            also give each its `baseline`.
          additionalProperties: true
        rounds:
          type: [integer, string]
          description: The most rounds of sampling.
          x-default: 4
        from_files:
          $ref: "#/components/schemas/FromFiles"

    Gate:
      type: object
      required:
        [
          id,
          status,
          verdict,
          summary,
          series,
          owner,
          name,
          branch,
          commit,
          created_at,
          finished_at,
          rules,
          experiment_id,
          baseline,
          waiting_for,
          round,
          runs,
          set_baseline,
          accepted,
          accepted_by,
          pinned,
          checks,
          functions,
          cpi_stack,
          notes,
          warnings,
          benchmarks,
          queued,
          is_baseline,
          series_pin,
          series_owner,
          series_members
        ]
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        status: {type: string, enum: [running, done, cancelled]}
        queued:
          {
            type: boolean,
            description: "Its `status` is `running`, but no worker has taken up the runs that it awaits."
          }
        verdict:
          description: Null unless it is `done`. It never changes.
          oneOf: [{$ref: "#/components/schemas/Verdict"}, {type: "null"}]
        summary: {type: string, description: "Why, in a sentence or two; or what it is waiting for."}
        warnings:
          {
            type: array,
            items: {type: string},
            description: "Doubtful input, and whatever makes the verdict mean less than it seems."
          }
        series: {type: string, description: Empty if the gate is in none.}
        series_owner: {type: [string, "null"]}
        series_members: {type: array, items: {type: string}}
        series_pin:
          {
            type: [integer, "null"],
            description: The gate that the series is pinned to now. Accepting another moves the pin.
          }
        owner: {type: string, description: "The name of the token that posted it, or empty."}
        name: {type: [string, "null"], description: The candidate's.}
        branch: {type: [string, "null"], description: The candidate's label.}
        commit: {type: [string, "null"], description: The candidate's label.}
        created_at: {$ref: "#/components/schemas/Time"}
        finished_at: {type: [string, "null"], format: date-time}
        rules: {$ref: "#/components/schemas/GateRules"}
        experiment_id:
          {
            type: [integer, "null"],
            description: "The candidate's latest run, unless it was deleted. In a suite, the first benchmark's."
          }
        benchmarks:
          description: Empty unless the gate is a suite.
          type: array
          items:
            type: object
            required: [name, varied, verdict, summary, experiment_id, baseline_experiment_id, round]
            additionalProperties: false
            properties:
              name: {type: string}
              varied: {type: object, description: The values that `vary` gave it., additionalProperties: true}
              verdict: {oneOf: [{$ref: "#/components/schemas/Verdict"}, {type: "null"}]}
              summary: {type: [string, "null"]}
              experiment_id: {type: [integer, "null"]}
              baseline_experiment_id: {type: [integer, "null"]}
              round: {type: integer}
        baseline:
          description: Null until it is chosen, and while the base branch has none.
          type: [object, "null"]
          required: [source, gate_id, commit, experiment_id]
          additionalProperties: false
          properties:
            source: {type: string, enum: [latest, pinned, given, commit]}
            gate_id: {type: [integer, "null"]}
            commit: {type: [string, "null"]}
            experiment_id: {type: [integer, "null"], description: "Its latest run, unless that was deleted."}
        waiting_for:
          {
            type: [integer, "null"],
            description: "An earlier gate that may move the baseline, and so is judged first."
          }
        round:
          {
            type: integer,
            minimum: 1,
            description: It rises each time that the gate runs again with more samples.
          }
        runs:
          description: The experiments that the gate queued, in order.
          type: array
          items:
            type: object
            required: [experiment_id, side, round, benchmark]
            additionalProperties: false
            properties:
              experiment_id: {$ref: "#/components/schemas/Id"}
              benchmark: {$ref: "#/components/schemas/GateBenchmarkName"}
              side: {type: string, enum: [candidate, baseline]}
              round: {type: integer}
        set_baseline: {type: boolean, description: Its verdict made its run the baseline.}
        accepted: {type: boolean, description: "Its run is or was the baseline, by its verdict or by hand."}
        accepted_by: {type: [string, "null"], description: "Null unless by hand; then the token's name, or empty."}
        is_baseline: {type: boolean, description: Its run is the latest accepted one of its base branch now.}
        pinned: {type: boolean, description: The series is pinned to it now.}
        checks: {type: array, items: {$ref: "#/components/schemas/GateCheck"}}
        functions:
          description: Of a failed gate, the functions that grew, the likeliest cause first.
          type: array
          items: {$ref: "#/components/schemas/GateGrowth"}
        cpi_stack:
          description: Of a failed gate, the parts of the CPI stack whose cycles grew, the largest first.
          type: array
          items: {$ref: "#/components/schemas/GateGrowth"}
        notes: {type: array, items: {type: string}}

    GateBenchmarkName:
      {
        type: [string, "null"],
        description: "The `name` of one of a suite's `benchmarks`; null unless the gate is a suite."
      }

    GateCheck:
      description: One metric against its threshold, or against its ceiling.
      type: object
      required:
        [
          benchmark,
          metric,
          kind,
          verdict,
          threshold,
          limit,
          candidate,
          baseline,
          change,
          summary
        ]
      additionalProperties: false
      properties:
        benchmark: {$ref: "#/components/schemas/GateBenchmarkName"}
        metric: {type: string}
        kind: {type: string, enum: [threshold, ceiling]}
        verdict: {$ref: "#/components/schemas/Verdict"}
        threshold: {$ref: "#/components/schemas/Figure", description: The relative rise allowed.}
        limit:
          {
            $ref: "#/components/schemas/Figure",
            description: "The ceiling, or the baseline's value plus the threshold."
          }
        candidate: {$ref: "#/components/schemas/Interval"}
        baseline: {$ref: "#/components/schemas/Interval"}
        change:
          {
            $ref: "#/components/schemas/Interval",
            description: "Relative, and what a threshold is applied to. Null against no baseline or one of 0."
          }
        summary: {type: string}

    GateGrowth:
      type: object
      required: [benchmark, name, metric, baseline, candidate, growth]
      additionalProperties: false
      properties:
        name: {type: string}
        benchmark: {$ref: "#/components/schemas/GateBenchmarkName"}
        metric: {type: string, description: "What is counted, such as `cycles`."}
        baseline: {type: number}
        candidate: {type: number}
        growth: {$ref: "#/components/schemas/Figure", description: "The rise, as a share of the whole baseline."}
        probably_inlined:
          {
            type: boolean,
            description: "The other side lacks this function. Absent from a verdict that an earlier release
              stored."
          }

    GateReport:
      description: The gate, or by `format` its figures for Bencher or for github-action-benchmark.
      anyOf:
        - $ref: "#/components/schemas/Gate"
        - type: object
          additionalProperties:
            type: object
            additionalProperties:
              type: object
              required: [value]
              additionalProperties: false
              properties: {value: {type: number}, lower_value: {type: number}, upper_value: {type: number}}
        - type: array
          items:
            type: object
            required: [name, unit, value]
            additionalProperties: false
            properties:
              {
                name: {type: string},
                unit: {type: string},
                value: {type: number},
                range: {type: string},
                extra: {type: string}
              }

    GateMark:
      type: [object, "null"]
      required: [gate_id, experiment_id, commit, verdict, created_at]
      additionalProperties: false
      properties:
        gate_id: {$ref: "#/components/schemas/Id"}
        experiment_id: {type: [integer, "null"]}
        commit: {type: [string, "null"]}
        verdict: {type: [string, "null"]}
        created_at: {$ref: "#/components/schemas/Time"}

    Series:
      type: object
      required: [id, name, owner, members, base_branch, created_at, baseline, pinned, latest]
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: string}
        owner: {type: string, description: That of its first gate.}
        members:
          {
            type: array,
            items: {type: string},
            description: "The other tokens that may accept, pin and unpin."
          }
        base_branch: {type: string, description: "Under the filter `branch`, that of the branch's latest gate."}
        branches:
          {
            type: array,
            items: {type: string},
            description: "All that its gates are on, whatever the filters. Only where `items` is."
          }
        created_at: {$ref: "#/components/schemas/Time"}
        baseline: {$ref: "#/components/schemas/GateMark", description: The latest accepted run on the base branch.}
        pinned: {$ref: "#/components/schemas/GateMark"}
        latest: {$ref: "#/components/schemas/GateMark", description: The newest gate.}
        items: {type: array, items: {$ref: "#/components/schemas/Gate"}}
        next: {type: [string, "null"]}

    GateRules:
      description: What a gate takes besides an experiment. A gate shows them with every default filled in.
      type: object
      additionalProperties: false
      properties:
        series:
          {
            type: string,
            description: The name of the history that the gate belongs to. It is required unless the baseline is
              a program or there are only ceilings.
          }
        threshold:
          {
            type: [number, string],
            default: 0.02,
            description: "The relative rise allowed, such as 0.02 or 2%."
          }
        metrics:
          {
            type: [array, string],
            items: {type: string},
            default: [cycles],
            description: "Each is `NAME`, or `NAME:THRESHOLD`. A name is `cycles`, `cpi`, `cycles_per_visit`,
              `instructions`, or a key of `miss_rates` followed by `_misses`, `_mpki` or
              `_miss_rate`, as in `l3_mpki`."
          }
        ceilings:
          {
            type: object,
            additionalProperties: {type: [number, string]},
            description: The most allowed of each metric.
          }
        baseline:
          {
            type: [string, integer, "null"],
            description: "An experiment's id; a program, which is then run like the candidate; or `latest` to
              pass over the series' pin."
          }
        base_branch: {type: [string, "null"], description: By default the series'.}
        base_commit: {type: [string, "null"], description: "Judge against the series' run with this `commit` label."}
        vary:
          {
            type: object,
            description: "As in a sweep. It makes the gate a suite, with a benchmark for each combination. It
              may also give each its `baseline`.",
            additionalProperties: true
          }
        rounds: {type: [integer, string], default: 4, description: The most rounds of sampling.}
    Samples:
      type: object
      required: [items]
      additionalProperties: false
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Sample"}}

    Sample:
      type: object
      required: [start, instructions, cycles, cpi, weight]
      properties:
        start: {$ref: "#/components/schemas/Count"}
        instructions: {$ref: "#/components/schemas/Count"}
        cycles: {$ref: "#/components/schemas/Count"}
        cpi: {$ref: "#/components/schemas/Figure"}
        weight: {$ref: "#/components/schemas/Figure"}
        group:
          {
            $ref: "#/components/schemas/Count",
            description: "Its cluster or section, where the policy has them."
          }
        counters:
          description: Accesses, misses, branches, loads and stores, named as in the result's `counters`.
          type: object
          additionalProperties: {$ref: "#/components/schemas/Count"}

    Functions:
      type: object
      required: [items, exact, notes]
      additionalProperties: false
      properties:
        items:
          type: array
          description: Each count sums to the result's. Empty under a policy that times nothing.
          items: {$ref: "#/components/schemas/Function"}
        exact: {type: boolean, description: Every instruction ran in detail.}
        notes:
          {
            type: array,
            items: {type: string},
            description: "Such as how to get names for a stripped program."
          }

    Function:
      type: object
      description: What a function's own instructions cost, without its callees'. No two have one name and
        module.
      required:
        [
          name,
          symbol,
          module,
          address,
          instructions,
          cycles,
          cycles_error,
          share,
          cpi,
          misses,
          mispredictions,
          stack
        ]
      additionalProperties: false
      properties:
        name: {type: string, description: "Demangled. Code without a symbol has a name in square brackets."}
        symbol: {type: [string, "null"], description: As in the binary.}
        module: {type: [string, "null"], description: The shared library; null for the program itself.}
        address: {type: [string, "null"], pattern: "^0x[0-9a-f]+$", description: In its file.}
        instructions: {$ref: "#/components/schemas/Count"}
        cycles: {$ref: "#/components/schemas/Count"}
        cycles_error:
          {
            $ref: "#/components/schemas/Figure",
            description: "One standard error of `cycles`, from sampling alone; 0 where they are exact."
          }
        share: {$ref: "#/components/schemas/Figure", description: Of all cycles.}
        cpi: {$ref: "#/components/schemas/Figure"}
        misses:
          type: object
          description: Also `l3` and `stlb`, unless an earlier release stored the table.
          required: [l1i, l1d, l2, itlb, dtlb]
          additionalProperties: {$ref: "#/components/schemas/Count"}
        mispredictions: {$ref: "#/components/schemas/Count", description: "Wrong directions, as in `miss_rates.branch`."}
        stack:
          type: object
          description: Its cycles by the parts of `cpi_stack`, which sum to them.
          additionalProperties: {$ref: "#/components/schemas/Count"}

    FunctionComparison:
      type: object
      required:
        [
          id,
          baseline_id,
          cycles,
          baseline_cycles,
          engine_version,
          baseline_engine_version,
          exact,
          warnings,
          notes,
          items
        ]
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        baseline_id: {$ref: "#/components/schemas/Id"}
        cycles: {$ref: "#/components/schemas/Figure"}
        baseline_cycles: {$ref: "#/components/schemas/Figure"}
        engine_version: {type: string}
        baseline_engine_version: {type: string}
        exact: {type: boolean, description: Both ran every instruction in detail.}
        warnings: {$ref: "#/components/schemas/Warnings"}
        notes: {type: array, items: {type: string}}
        items:
          description: The largest change first, be it a gain or a loss. A compiler's clones count as their
            function.
          type: array
          items: {$ref: "#/components/schemas/FunctionChange"}

    FunctionChange:
      type: object
      required:
        [
          name,
          module,
          cycles,
          baseline_cycles,
          instructions,
          baseline_instructions,
          change,
          change_error,
          share,
          significant,
          only_in,
          probably_inlined
        ]
      additionalProperties: false
      properties:
        name: {type: string}
        module: {type: [string, "null"]}
        cycles: {$ref: "#/components/schemas/Count"}
        baseline_cycles: {$ref: "#/components/schemas/Count"}
        instructions: {$ref: "#/components/schemas/Count"}
        baseline_instructions: {$ref: "#/components/schemas/Count"}
        change: {type: number, description: In cycles. A gain is negative.}
        change_error: {$ref: "#/components/schemas/Figure", description: One standard error.}
        share: {$ref: "#/components/schemas/Figure", description: The change over all the baseline's cycles.}
        significant: {type: [boolean, "null"], description: The change exceeds two standard errors.}
        only_in: {enum: [candidate, baseline, null]}
        probably_inlined:
          {
            type: boolean,
            description: "The other build lacks it, so its cycles are probably its callers' there."
          }

    File:
      type: object
      required: [name, size]
      additionalProperties: false
      properties:
        name: {type: string}
        size: {$ref: "#/components/schemas/Count"}
    Interval:
      description: Null under a policy that does not time. Without a statistical bound, `low` and `high`
        are null.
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
        low:
          {
            $ref: "#/components/schemas/Figure",
            description: "The interval of `value`, at the CPI's confidence. Null where the CPI has none."
          }
        high: {$ref: "#/components/schemas/Figure"}
        mpki_low: {$ref: "#/components/schemas/Figure", description: Likewise of `mpki`.}
        mpki_high: {$ref: "#/components/schemas/Figure"}

    LayoutFigures:
      description: As in a result.
      type: object
      required: [instructions, cycles, cpi, ipc, miss_rates]
      additionalProperties: false
      properties:
        instructions: {$ref: "#/components/schemas/Count"}
        cycles: {$ref: "#/components/schemas/Interval"}
        cpi: {$ref: "#/components/schemas/Interval"}
        ipc: {$ref: "#/components/schemas/Interval"}
        miss_rates: {type: [object, "null"], additionalProperties: {$ref: "#/components/schemas/MissRate"}}

    PrefetcherFigures:
      description: Null if the cache has no prefetcher.
      type: [object, "null"]
      required: [accuracy, coverage, lateness]
      additionalProperties: false
      properties:
        accuracy: {$ref: "#/components/schemas/Figure", description: Useful prefetches over all prefetches.}
        coverage:
          {
            $ref: "#/components/schemas/Figure",
            description: Useful prefetches over the sum of those and the misses.
          }
        lateness:
          {
            $ref: "#/components/schemas/Figure",
            description: The share of useful prefetches that had not arrived when first used.
          }

    Figures:
      type: [object, "null"]
      additionalProperties: {$ref: "#/components/schemas/Figure"}

    Sites:
      description: Instructions by falling count. Null if the pipeline was not simulated; absent from a
        result that an earlier release stored.
      type: [array, "null"]
      items:
        type: object
        additionalProperties: false
        required: [address, function, module, count, share]
        properties:
          address: {type: string, description: In its program or library.}
          function: {type: [string, "null"]}
          module: {type: [string, "null"], description: "The library, or null for the program."}
          count: {type: number, description: Scaled up from the samples unless the result is exact.}
          share: {type: number, description: Of the count of all such instructions.}
          latency: {type: number, description: The mean cycles of a load's misses.}

    Result:
      type: object
      required:
        [
          instructions,
          cycles,
          cpi,
          miss_rates,
          error,
          speedup,
          cost,
          guest,
          policy,
          complete,
          engine_version,
          warnings
        ]
      additionalProperties: false
      properties:
        instructions: {$ref: "#/components/schemas/Count"}
        visits:
          {
            $ref: "#/components/schemas/Count",
            description: "Only for a region of a function or of marks: how often it was entered, in its skipped
              part too."
          }
        cycles: {$ref: "#/components/schemas/Interval"}
        cpi: {$ref: "#/components/schemas/Interval"}
        ipc:
          {
            $ref: "#/components/schemas/Interval",
            description: "The inverse of `cpi`. A result that an earlier release stored lacks this,
              `prefetchers`, `dram` and `storage_bits`."
          }
        miss_rates:
          description: A result that an earlier release stored may lack `l3` and `stlb`, here and in the other
            figures.
          type: [object, "null"]
          required: [l1i, l1d, l2, itlb, dtlb, branch]
          additionalProperties: false
          properties:
            l1i: {$ref: "#/components/schemas/MissRate"}
            l1d: {$ref: "#/components/schemas/MissRate"}
            l2: {$ref: "#/components/schemas/MissRate"}
            l3: {$ref: "#/components/schemas/MissRate"}
            itlb: {$ref: "#/components/schemas/MissRate"}
            dtlb: {$ref: "#/components/schemas/MissRate"}
            stlb: {$ref: "#/components/schemas/MissRate"}
            branch: {$ref: "#/components/schemas/MissRate"}
        prefetchers:
          type: [object, "null"]
          required: [l1i, l1d, l2, l3]
          additionalProperties: false
          properties:
            l1i: {$ref: "#/components/schemas/PrefetcherFigures"}
            l1d: {$ref: "#/components/schemas/PrefetcherFigures"}
            l2: {$ref: "#/components/schemas/PrefetcherFigures"}
            l3: {$ref: "#/components/schemas/PrefetcherFigures"}
        dram:
          description: Shares of all reads and writes. Null unless `memory.model` is `dram`.
          type: [object, "null"]
          required: [row_hit_rate, row_conflict_rate, write_share]
          additionalProperties: false
          properties:
            row_hit_rate: {$ref: "#/components/schemas/Figure", description: Those that found their row open.}
            row_conflict_rate: {$ref: "#/components/schemas/Figure", description: Those that had to close another row.}
            write_share: {$ref: "#/components/schemas/Figure"}
        storage_bits:
          description: >-
            For each cache and TLB, its `data`, `tags`, `replacement` and `prefetcher`, or null if
            the machine lacks it. For `branch`, its `direction`, `indirect`, `btb` and
            `return_stack`. Each also has a `total`.
          type: object
          additionalProperties: {$ref: "#/components/schemas/Figures"}
        cpi_stack: {$ref: "#/components/schemas/Figures", description: Parts that sum to the CPI.}
        instruction_mix: {$ref: "#/components/schemas/Figures", description: Shares that sum to 1.}
        counters: {$ref: "#/components/schemas/Figures", description: The raw counts.}
        mispredicted_branches:
          {
            $ref: "#/components/schemas/Sites",
            description: The ten branches with the most wrong directions and wrong indirect targets.
          }
        missing_loads: {$ref: "#/components/schemas/Sites", description: The ten loads with the most misses in L1D.}
        error:
          type: object
          required: [estimated, measured]
          additionalProperties: false
          properties:
            estimated:
              {
                $ref: "#/components/schemas/Figure",
                description: The relative half-width of the CPI's interval.
              }
            measured:
              $ref: "#/components/schemas/Figures"
              description: Signed relative errors of `cpi` and each miss rate, against a finished detailed run.
        speedup:
          type: object
          required: [reduction, estimated, measured]
          additionalProperties: false
          properties:
            reduction: {$ref: "#/components/schemas/Figure", description: All instructions over detailed ones.}
            estimated:
              {
                $ref: "#/components/schemas/Figure",
                description: The estimated CPU time of a detailed run over this run's.
              }
            measured:
              {
                $ref: "#/components/schemas/Figure",
                description: A finished detailed run's CPU time over this run's.
              }
        cost:
          type: object
          required: [detailed, warmed, skipped, cpu_seconds, wall_seconds]
          additionalProperties: false
          properties:
            detailed: {$ref: "#/components/schemas/Count"}
            warmed: {$ref: "#/components/schemas/Count"}
            skipped: {$ref: "#/components/schemas/Count"}
            passes: {$ref: "#/components/schemas/Count"}
            reused_profiles:
              {
                type: array,
                items: {type: string},
                description: The profiles that came from the store and so cost no pass.
              }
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
        threads:
          description: >-
            The instructions of the region that each thread ran. All threads share the one core.
            Null if a run that was cut short cannot tell; absent from results of engine version 2.
          type: [array, "null"]
          items:
            type: object
            additionalProperties: false
            required: [id, instructions]
            properties:
              id:
                {
                  type: [integer, "null"],
                  description: "As `gettid` gives it, from 100. Null for all threads after the first 1,000 together."
                }
              instructions: {$ref: "#/components/schemas/Count"}
        policy:
          description: Also holds whatever else the policy found.
          type: object
          required: [name, samples]
          properties:
            name: {type: string}
            samples: {$ref: "#/components/schemas/Count"}
        layouts:
          description: Only where the figures are a mean over several layouts.
          type: object
          required: [count, error, systematic_error, mean, runs]
          additionalProperties: false
          properties:
            count: {$ref: "#/components/schemas/Count"}
            error:
              {
                $ref: "#/components/schemas/Figure",
                description: "The part of the CPI's relative half-width that the scatter of the layouts adds, in
                  quadrature."
              }
            systematic_error:
              {
                $ref: "#/components/schemas/Figure",
                description: "The part of a run's relative half-width that no scatter of the runs can show, on
                  average."
              }
            mean:
              {
                $ref: "#/components/schemas/LayoutFigures",
                description: "The mean of these layouts, with intervals for sampling alone."
              }
            runs: {type: array, items: {$ref: "#/components/schemas/LayoutFigures"}}
        clock_check:
          description: Only if the definition asks for it. What the region ran under a clock that is 16 times
            slower.
          type: object
          required: [instructions, visits, ended]
          additionalProperties: false
          properties:
            instructions: {$ref: "#/components/schemas/Count"}
            visits: {type: [integer, "null"]}
            ended: {type: boolean, description: "False if it was stopped, at about four times the region's length."}
        exact: {type: boolean, description: Nothing was estimated.}
        complete: {type: boolean, description: False if the budget cut the run short.}
        engine_version: {type: string}
        binary_sha256:
          {
            type: string,
            description: "Of the program, be it an upload or an example. A result that an earlier release stored
              lacks this and the next."
          }
        libraries_sha256:
          {
            type: [string, "null"],
            description: Of all the shared libraries on offer. Null for a static program.
          }
        warnings: {type: array, items: {type: string}}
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
    Vary:
      description: |
        Each key is a field's dotted path, with its values. A key that starts with `@` lists cases:
        objects that each set several fields, and may have a `vary` of their own. The runs are the
        cross product, and the last key changes fastest.
      type: object
      minProperties: 1
      additionalProperties: {type: array, minItems: 1}

    SweepRequest:
      description: A definition, and what to vary in it.
      type: object
      required: [vary]
      additionalProperties: false
      properties:
        name:
          type: [string, "null"]
          x-kind: text
          description: A title for people. In a form, the default is the uploaded binary's file name.
        labels:
          type: object
          x-kind: map
          description: Free labels to find the experiment by, such as a branch and a commit.
          additionalProperties:
            type: string
        binary:
          type: [string, "null"]
          x-kind: text
          description: The program, as sha256:HEX or example:NAME. It is the only required field.
        input:
          $ref: "#/components/schemas/InputRequest"
        config:
          $ref: "#/components/schemas/ConfigRequest"
        policy:
          $ref: "#/components/schemas/PolicyRequest"
        budget:
          $ref: "#/components/schemas/BudgetRequest"
        region:
          $ref: "#/components/schemas/RegionRequest"
        layouts:
          type: [integer, string, "null"]
          x-kind: count
          description: Average over this many random placements of code and data, at the cost of a run for
            each. With none, the program is as it was linked.
          minimum: 2
          maximum: 256
        clock_check:
          type: boolean
          x-kind: flag
          description: Also count the instructions under a slower clock, to show whether the work depends on
            the time.
          x-default: false
        seed:
          type: [integer, string]
          x-kind: count
          description: Seeds the policy's choice of samples.
          minimum: 0
          x-default: 1
        reference:
          type: boolean
          x-kind: flag
          description: Also run the same work under `detailed`, to measure the error and the speed-up.
          x-default: false
        fresh:
          type: boolean
          x-kind: flag
          description: Simulate even if the server holds the result of an identical definition.
          x-default: false
        priority:
          type: string
          x-kind: choice
          description: Its place in the server's queue.
          enum: [low, normal, high]
          x-default: normal
        args:
          type: [array, string]
          x-kind: list
          description: Short for `input.args`.
          items:
            type: string
        stdin:
          type: [string, "null"]
          x-kind: text
          description: Short for `input.stdin`.
        files:
          type: object
          x-kind: map
          description: Short for `input.files`.
          additionalProperties:
            type: string
        archive:
          type: [string, "null"]
          x-kind: text
          description: Short for `input.archive`.
        env:
          type: object
          x-kind: map
          description: Short for `input.env`.
          additionalProperties:
            type: string
        vary:
          type: object
          description: As `Vary`. In place of a list, a text such as `256KB,1MB` or `1..3` stands for its
            values.
          minProperties: 1
          additionalProperties: true
        skip_invalid:
          type: boolean
          description: List the combinations whose settings are invalid in `skipped`, and run the rest.
        from_files:
          $ref: "#/components/schemas/FromFiles"

    BundleRequest:
      type: object
      required: [bundle]
      additionalProperties: false
      properties:
        bundle: {type: string, description: "A stored bundle, as `sha256:HEX`."}

    Skipped:
      description: The combinations that `skip_invalid` passed over.
      type: array
      items:
        type: object
        required: [varied, file_names, field, reason]
        additionalProperties: false
        properties:
          varied: {type: object, additionalProperties: true}
          file_names: {$ref: "#/components/schemas/FileNames"}
          field: {type: [string, "null"]}
          reason: {type: string}

    SweepCheck:
      type: object
      required: [total, warnings, fields, skipped, runs]
      additionalProperties: false
      properties:
        total: {$ref: "#/components/schemas/Count"}
        warnings: {$ref: "#/components/schemas/Warnings"}
        fields: {type: array, items: {type: string}}
        skipped: {$ref: "#/components/schemas/Skipped"}
        runs:
          type: array
          items:
            type: object
            required: [varied, file_names]
            additionalProperties: false
            properties:
              varied: {type: object, additionalProperties: true}
              file_names: {$ref: "#/components/schemas/FileNames"}

    Reproduction:
      description: Whether it gave the numbers of its bundle. Null if it came from none.
      type: [object, "null"]
      required: [agrees, summary, engine_versions, compared, differing, differences]
      additionalProperties: false
      properties:
        agrees:
          {
            type: [boolean, "null"],
            description: "Null until it has ended, and if none differs but some result could not be compared."
          }
        summary: {type: string}
        engine_versions: {type: array, items: {type: string}, description: Of the bundle's results.}
        compared: {$ref: "#/components/schemas/Count"}
        differing: {$ref: "#/components/schemas/Count"}
        differences:
          description: The first figure that differs, for up to 100 runs.
          type: array
          items:
            type: object
            required: [id, figure, bundled, here]
            additionalProperties: false
            properties:
              id: {$ref: "#/components/schemas/Id"}
              figure: {type: string, description: Its dotted path in the result.}
              bundled: {type: [number, string, "null"]}
              here: {type: [number, string, "null"]}

    Sweep:
      type: object
      required: [id, status, name, labels, owner, fields, created_at, finished_at, progress, warnings]
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        status:
          description: It is `done` once its runs and their references have ended, whether or not some failed.
          type: string
          enum: [queued, running, done, cancelled]
        name: {type: [string, "null"]}
        labels: {type: object, additionalProperties: {type: string}}
        owner: {type: string}
        fields: {type: array, items: {type: string}, description: The paths that it varies.}
        created_at: {$ref: "#/components/schemas/Time"}
        finished_at: {type: [string, "null"], format: date-time}
        progress:
          type: object
          required:
            [
              total,
              queued,
              running,
              done,
              failed,
              cancelled,
              reused,
              references,
              cut_short,
              nonzero_exit,
              skipped,
              fraction,
              remaining_seconds
            ]
          additionalProperties: false
          properties:
            total: {$ref: "#/components/schemas/Count"}
            queued: {$ref: "#/components/schemas/Count"}
            running: {$ref: "#/components/schemas/Count"}
            done: {$ref: "#/components/schemas/Count"}
            failed: {$ref: "#/components/schemas/Count"}
            cancelled: {$ref: "#/components/schemas/Count"}
            reused: {$ref: "#/components/schemas/Count", description: Of those that are done.}
            references: {$ref: "#/components/schemas/Count", description: The unfinished references of its runs.}
            cut_short: {$ref: "#/components/schemas/Count", description: "Of those that are done, by `budget.seconds`."}
            nonzero_exit:
              {
                $ref: "#/components/schemas/Count",
                description: Those whose program exited with a code other than 0.
              }
            skipped: {$ref: "#/components/schemas/Count", description: Combinations that are no runs.}
            fraction: {type: number, minimum: 0, maximum: 1, description: Of the runs that have ended.}
            remaining_seconds: {$ref: "#/components/schemas/Figure", description: At the pace of its runs so far.}
        definition: {type: object, description: "What the runs share, as it was given.", additionalProperties: true}
        vary: {$ref: "#/components/schemas/Vary"}
        warnings: {$ref: "#/components/schemas/Warnings"}
        skipped: {$ref: "#/components/schemas/Skipped"}
        reproduction: {$ref: "#/components/schemas/Reproduction"}
    Definition:
      type: object
      properties:
        name:
          type: [string, "null"]
          x-kind: text
          description: A title for people.
        labels:
          type: object
          x-kind: map
          description: Free labels to find the experiment by, such as a branch and a commit.
          additionalProperties:
            type: string
        binary:
          type: [string, "null"]
          x-kind: text
          description: The program, as sha256:HEX or example:NAME. It is the only required field.
        input:
          type: object
          x-kind: group
          description: What the program is given.
          properties:
            args:
              type: array
              x-kind: list
              description: "The program's arguments: a list, or one string that is split as by a shell."
              items:
                type: string
            stdin:
              type: [string, "null"]
              x-kind: text
              description: Standard input, as sha256:HEX. Without it the program reads end of file.
            files:
              type: object
              x-kind: map
              description: "The working directory: each file's path, with its contents as sha256:HEX."
              additionalProperties:
                type: string
            archive:
              type: [string, "null"]
              x-kind: text
              description: A tar or zip archive, as sha256:HEX. On submission its files join `files`.
            env:
              type: object
              x-kind: map
              description: Environment variables.
              additionalProperties:
                type: string
          additionalProperties: false
          required: [args, stdin, files, archive, env]
        config:
          $ref: "#/components/schemas/Config"
        policy:
          x-kind: variant
          description: "How to simulate: a policy's name, or an object with `name` and its options."
          anyOf:
            - type: object
              description: Fast-forwards through the program and counts its instructions, nothing more.
              properties:
                name:
                  const: functional
              additionalProperties: false
              required: [name]
            - type: object
              description: Exact miss rates of caches, TLBs and the branch predictor along the right path. No CPI.
              properties:
                name:
                  const: cache
              additionalProperties: false
              required: [name]
            - type: object
              description: Simulates every instruction in the pipeline. Exact, slow, and the reference for all
                other policies.
              properties:
                name:
                  const: detailed
                unit:
                  type: [integer, "null"]
                  x-kind: count
                  description: Give a sample for every unit of this length, up to 100,000 of them. With none, there
                    are at most 2,048.
                  minimum: 10
                  maximum: 1000000000000
                  x-unit: instructions
                trace_length:
                  type: [integer, "null"]
                  x-kind: count
                  description: Write the pipeline of so many as the file `pipeline.kanata`, for the Konata viewer.
                  minimum: 1
                  maximum: 100000
                  x-unit: instructions
                trace_start:
                  type: integer
                  x-kind: count
                  description: Where in the region that trace starts.
                  minimum: 0
                  x-unit: instructions
              additionalProperties: false
              required: [name]
            - type: object
              description: "Samples in one pass: an autoregressive model predicts how much CPI will vary in each
                interval, and so how many units it needs. Gives a confidence interval."
              properties:
                name:
                  const: autoregressive
                mode:
                  type: string
                  x-kind: choice
                  description: "`fixed` is the paper's mode 1. `variable` is its mode 2, which also predicts the
                    length of each interval."
                  enum: [fixed, variable]
                tolerance:
                  type: number
                  x-kind: number
                  description: Relative error wanted of each interval's CPI. budget.error takes its place.
                  minimum: 0.0001
                  maximum: 0.5
                order:
                  type: integer
                  x-kind: count
                  description: How far back a prediction looks, and how many intervals are sampled without one.
                  minimum: 1
                  maximum: 100
                  x-unit: intervals
                interactions:
                  type: boolean
                  x-kind: flag
                  description: Add the products of pairs of past values to the model.
                ridge:
                  type: number
                  x-kind: number
                  description: Penalty on the coefficients of those products, in typical observations.
                  minimum: 0.000001
                  maximum: 1000000
                floor:
                  type: number
                  x-kind: number
                  description: A predicted variation is at least this share of the mean of those seen.
                  minimum: 0
                  maximum: 1
                history:
                  type: integer
                  x-kind: count
                  description: The model is fitted to this many of the latest.
                  minimum: 1
                  maximum: 400
                  x-unit: intervals
                interval:
                  type: integer
                  x-kind: count
                  description: Length of an interval at the start of the run.
                  minimum: 1000
                  maximum: 1000000000000
                  x-unit: instructions
                intervals:
                  type: integer
                  x-kind: count
                  description: That length doubles whenever the run so far holds this many of it.
                  minimum: 2
                  maximum: 10000
                range:
                  type: number
                  x-kind: number
                  description: "For `variable`: a predicted length stays within this factor of the fixed one."
                  minimum: 1
                  maximum: 100
                initial_share:
                  type: number
                  x-kind: number
                  description: Share that is measured of each interval before predictions begin.
                  minimum: 0
                  maximum: 1
                fewest:
                  type: integer
                  x-kind: count
                  description: Smallest sample of an interval.
                  minimum: 2
                  maximum: 100000
                  x-unit: units
                most:
                  type: integer
                  x-kind: count
                  description: Largest sample of an interval.
                  minimum: 2
                  maximum: 100000
                  x-unit: units
                detail_share:
                  type: number
                  x-kind: number
                  description: Largest share of an interval that runs in detail, unless budget.error asks for more.
                  minimum: 0.0001
                  maximum: 1
                opening:
                  type: integer
                  x-kind: count
                  description: The start of the run is measured whole, so that a short program is exact.
                  minimum: 1000
                  maximum: 100000000
                  x-unit: instructions
                unit:
                  type: integer
                  x-kind: count
                  description: Length of a sampling unit.
                  minimum: 100
                  maximum: 1000000000
                  x-unit: instructions
                warming:
                  type: integer
                  x-kind: count
                  description: Detailed warming before each unit, to fill the pipeline.
                  minimum: 0
                  maximum: 1000000000
                  x-unit: instructions
                warming_windows:
                  type: integer
                  x-kind: count
                  description: Least detailed warming, in reorder buffers.
                  minimum: 0
                  maximum: 1000
                jitter:
                  type: boolean
                  x-kind: flag
                  description: Give each unit a random place in its period. Otherwise an interval's units are evenly
                    spaced, as in the paper.
                bias:
                  type: number
                  x-kind: number
                  description: Least relative allowance for bias, as in `smarts`.
                  minimum: 0
                  maximum: 0.5
                warmup:
                  x-kind: variant
                  description: How caches and predictors are warmed between samples. `full` counts the right path's
                    misses exactly, and `adaptive` is faster on long runs.
                  anyOf:
                    - type: object
                      description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                        are those of the whole run."
                      properties:
                        name:
                          const: full
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Empties caches and predictors before each sample's detailed warming.
                      properties:
                        name:
                          const: cold
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Leaves caches and predictors as the previous sample left them.
                      properties:
                        name:
                          const: stale
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Keeps what the previous sample left, and warms for a fixed length.
                      properties:
                        name:
                          const: short
                        length:
                          type: integer
                          x-kind: count
                          description: Warm-up before each sample.
                          minimum: 0
                          maximum: 1000000000000
                          x-unit: instructions
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: "Minimal subset evaluation: warms over as many unique references as will, with a given
                        probability, fill every cache."
                      properties:
                        name:
                          const: mse
                        probability:
                          type: number
                          x-kind: number
                          description: Probability that the warm-up fills each cache.
                          minimum: 0.5
                          maximum: 0.999999
                        alpha:
                          type: number
                          x-kind: number
                          description: Share of a cache's sets that must be filled.
                          minimum: 0.001
                          maximum: 1
                        beta:
                          type: number
                          x-kind: number
                          description: Share of a set's ways that must be filled.
                          minimum: 0.001
                          maximum: 1
                        associative:
                          type: string
                          x-kind: choice
                          description: "For a cache of several ways: take each set's count as Poisson; multiply the
                            direct-mapped answer by the ways, as the paper does; or solve its exact
                            formula, where the cache is small enough."
                          enum: [poisson, shortcut, exact]
                        unique:
                          type: string
                          x-kind: choice
                          description: What counts as a unique reference. The paper counts words, but those of one line fill
                            only one place.
                          enum: [lines, words]
                        sparse:
                          type: string
                          x-kind: choice
                          description: "Where a gap holds too few unique references: trim from its start what cannot matter to
                            the sample, or warm all of it, as the paper does."
                          enum: [trim, whole_gap]
                        least:
                          type: integer
                          x-kind: count
                          description: Shortest warm-up, for the branch predictor, which the method does not size.
                          minimum: 0
                          maximum: 1000000000000
                          x-unit: instructions
                        flush:
                          type: boolean
                          x-kind: flag
                          description: Empty the machine before a warm-up that leaves out part of its gap, as the paper does
                            to make its test harder.
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: "Memory reference reuse latency: warms for a high percentile of the time between two
                        uses of a line."
                      properties:
                        name:
                          const: mrrl
                        percentile:
                          type: number
                          x-kind: number
                          description: Share of all reuses, in a sample and the gap before it, whose latency the warm-up must
                            reach.
                          minimum: 0.01
                          maximum: 1
                        line:
                          type: integer
                          x-kind: size
                          description: Addresses within a line of this size count as one.
                          minimum: 8
                          maximum: 4096
                          x-power-of-two: true
                          x-unit: bytes
                        resolution:
                          type: integer
                          x-kind: count
                          description: A latency may be overstated by this much. A finer profile takes longer.
                          minimum: 100
                          maximum: 1000000000
                          x-unit: instructions
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: "Boundary line reuse latency: warms from where most of the lines that the sample uses
                        were last used."
                      properties:
                        name:
                          const: blrl
                        coverage:
                          type: number
                          x-kind: number
                          description: Share of the reuses that cross into a sample which its warm-up must reach.
                          minimum: 0.01
                          maximum: 1
                        line:
                          type: integer
                          x-kind: size
                          description: Addresses within a line of this size count as one.
                          minimum: 8
                          maximum: 4096
                          x-power-of-two: true
                          x-unit: bytes
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                        show to be needed. Large caches are warmed for longer, from a log of first
                        touches.
                      properties:
                        name:
                          const: adaptive
                      additionalProperties: false
                      required: [name]
              additionalProperties: false
              required:
                [
                  name,
                  mode,
                  tolerance,
                  order,
                  interactions,
                  ridge,
                  floor,
                  history,
                  interval,
                  intervals,
                  range,
                  initial_share,
                  fewest,
                  most,
                  detail_share,
                  opening,
                  unit,
                  warming,
                  warming_windows,
                  jitter,
                  bias
                ]
            - type: object
              description: "B2Sim: times each basic block once in the pipeline, and then simulates only caches and
                predictors. For in-order cores. No interval."
              properties:
                name:
                  const: b2sim
                model:
                  type: string
                  x-kind: choice
                  description: "`block` times each block once and charges a miss its latency less the mean distance
                    from load to use, as the paper does. `path` times it once for each path to it
                    and each pattern of misses."
                  enum: [path, block]
                visits:
                  type: integer
                  x-kind: count
                  description: "For `block`: the visit that counts if all so far had instruction misses."
                  minimum: 1
                  maximum: 1000
                overlap:
                  type: boolean
                  x-kind: flag
                  description: "For `block`: a load that misses before the first use of an earlier miss shares its
                    stall. Otherwise each is charged, as in the paper's sum."
                context:
                  type: integer
                  x-kind: count
                  description: "For `path`: how far back paths are told apart."
                  minimum: 1
                  maximum: 64
                  x-unit: instructions
                lead_in:
                  type: integer
                  x-kind: count
                  description: Detailed warming before a block is timed.
                  minimum: 0
                  maximum: 1024
                  x-unit: instructions
                records:
                  type: integer
                  x-kind: count
                  description: Size of the table of blocks. When it is full, it starts afresh.
                  minimum: 1
                  maximum: 10000000
                opening:
                  type: integer
                  x-kind: count
                  description: The start of the run, where nearly every block is new, runs in detail.
                  minimum: 0
                  maximum: 100000000
                  x-unit: instructions
              additionalProperties: false
              required: [name, model, visits, context, lead_in, records, opening]
            - type: object
              description: Measures windows of a fixed length at a fixed period, after any warm-up method. No
                interval.
              properties:
                name:
                  const: periodic
                window:
                  type: integer
                  x-kind: count
                  description: Length of a sample. A short program or the budget may shorten it.
                  minimum: 1
                  maximum: 1000000000000
                  x-unit: instructions
                samples:
                  type: integer
                  x-kind: count
                  description: Windows to spread over the run. A short program or the budget may change it.
                  minimum: 1
                  maximum: 100000
                  x-unit: windows
                period:
                  type: [integer, "null"]
                  x-kind: count
                  description: From one window to the next, instead of `samples`.
                  minimum: 1
                  maximum: 1000000000000000
                  x-unit: instructions
                offset:
                  type: number
                  x-kind: number
                  description: "Where a window lies in its period: 0 is the start, and 1 the end, as in the paper."
                  minimum: 0
                  maximum: 1
                warmup:
                  x-kind: variant
                  description: "How caches and predictors are warmed before each sample: a name, or an object with the
                    method's options."
                  anyOf:
                    - type: object
                      description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                        are those of the whole run."
                      properties:
                        name:
                          const: full
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Empties caches and predictors before each sample's detailed warming.
                      properties:
                        name:
                          const: cold
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Leaves caches and predictors as the previous sample left them.
                      properties:
                        name:
                          const: stale
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Keeps what the previous sample left, and warms for a fixed length.
                      properties:
                        name:
                          const: short
                        length:
                          type: integer
                          x-kind: count
                          description: Warm-up before each sample.
                          minimum: 0
                          maximum: 1000000000000
                          x-unit: instructions
                      additionalProperties: false
                      required: [name, length]
                    - type: object
                      description: "Minimal subset evaluation: warms over as many unique references as will, with a given
                        probability, fill every cache."
                      properties:
                        name:
                          const: mse
                        probability:
                          type: number
                          x-kind: number
                          description: Probability that the warm-up fills each cache.
                          minimum: 0.5
                          maximum: 0.999999
                        alpha:
                          type: number
                          x-kind: number
                          description: Share of a cache's sets that must be filled.
                          minimum: 0.001
                          maximum: 1
                        beta:
                          type: number
                          x-kind: number
                          description: Share of a set's ways that must be filled.
                          minimum: 0.001
                          maximum: 1
                        associative:
                          type: string
                          x-kind: choice
                          description: "For a cache of several ways: take each set's count as Poisson; multiply the
                            direct-mapped answer by the ways, as the paper does; or solve its exact
                            formula, where the cache is small enough."
                          enum: [poisson, shortcut, exact]
                        unique:
                          type: string
                          x-kind: choice
                          description: What counts as a unique reference. The paper counts words, but those of one line fill
                            only one place.
                          enum: [lines, words]
                        sparse:
                          type: string
                          x-kind: choice
                          description: "Where a gap holds too few unique references: trim from its start what cannot matter to
                            the sample, or warm all of it, as the paper does."
                          enum: [trim, whole_gap]
                        least:
                          type: integer
                          x-kind: count
                          description: Shortest warm-up, for the branch predictor, which the method does not size.
                          minimum: 0
                          maximum: 1000000000000
                          x-unit: instructions
                        flush:
                          type: boolean
                          x-kind: flag
                          description: Empty the machine before a warm-up that leaves out part of its gap, as the paper does
                            to make its test harder.
                      additionalProperties: false
                      required: [name, probability, alpha, beta, associative, unique, sparse, least, flush]
                    - type: object
                      description: "Memory reference reuse latency: warms for a high percentile of the time between two
                        uses of a line."
                      properties:
                        name:
                          const: mrrl
                        percentile:
                          type: number
                          x-kind: number
                          description: Share of all reuses, in a sample and the gap before it, whose latency the warm-up must
                            reach.
                          minimum: 0.01
                          maximum: 1
                        line:
                          type: integer
                          x-kind: size
                          description: Addresses within a line of this size count as one.
                          minimum: 8
                          maximum: 4096
                          x-power-of-two: true
                          x-unit: bytes
                        resolution:
                          type: integer
                          x-kind: count
                          description: A latency may be overstated by this much. A finer profile takes longer.
                          minimum: 100
                          maximum: 1000000000
                          x-unit: instructions
                      additionalProperties: false
                      required: [name, percentile, line, resolution]
                    - type: object
                      description: "Boundary line reuse latency: warms from where most of the lines that the sample uses
                        were last used."
                      properties:
                        name:
                          const: blrl
                        coverage:
                          type: number
                          x-kind: number
                          description: Share of the reuses that cross into a sample which its warm-up must reach.
                          minimum: 0.01
                          maximum: 1
                        line:
                          type: integer
                          x-kind: size
                          description: Addresses within a line of this size count as one.
                          minimum: 8
                          maximum: 4096
                          x-power-of-two: true
                          x-unit: bytes
                      additionalProperties: false
                      required: [name, coverage, line]
                    - type: object
                      description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                        show to be needed. Large caches are warmed for longer, from a log of first
                        touches.
                      properties:
                        name:
                          const: adaptive
                      additionalProperties: false
                      required: [name]
                lead_in:
                  type: integer
                  x-kind: count
                  description: Detailed warming before each sample. Unless it is 0, it is at least 8 times the reorder
                    buffer's size.
                  minimum: 0
                  maximum: 1000000000
                  x-unit: instructions
                checkpoint_space:
                  type: integer
                  x-kind: size
                  description: Room for a long run's checkpoints, from which further machines run only the samples. If
                    they take more they are not kept, and with 0 none are made.
                  minimum: 0
                  maximum: 1099511627776
                  x-unit: bytes
              additionalProperties: false
              required: [name, window, samples, period, offset, warmup, lead_in]
            - type: object
              description: "SMARTS: measures many small units spread over the run, keeps caches and predictors
                warm in between, and gives a confidence interval. It aims at 3% unless the budget
                says otherwise."
              properties:
                name:
                  const: smarts
                unit:
                  type: integer
                  x-kind: count
                  description: Length of a measured unit.
                  minimum: 10
                  maximum: 1000000000
                  x-unit: instructions
                warming:
                  type: integer
                  x-kind: count
                  description: Detailed warming before each unit.
                  minimum: 0
                  maximum: 1000000000
                  x-unit: instructions
                warming_windows:
                  type: integer
                  x-kind: count
                  description: Detailed warming is at least this many times the reorder buffer's size.
                  minimum: 0
                  maximum: 1000
                samples:
                  type: integer
                  x-kind: count
                  description: Size of the first sample. A short program or the budget may change it.
                  minimum: 30
                  maximum: 1000000
                  x-unit: units
                passes:
                  type: integer
                  x-kind: count
                  description: Most sampling passes.
                  minimum: 1
                  maximum: 100
                jitter:
                  type: boolean
                  x-kind: flag
                  description: Place each unit at random within its period, so that no loop can alias with the period.
                    Otherwise one random offset serves all periods, as in the paper.
                bias:
                  type: number
                  x-kind: number
                  description: Least relative allowance in the interval for what warming cannot reproduce.
                  minimum: 0
                  maximum: 0.5
                warmup:
                  x-kind: variant
                  description: How caches and predictors are warmed between samples. `full` counts the right path's
                    misses exactly, and `adaptive` is faster on long runs.
                  anyOf:
                    - type: object
                      description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                        are those of the whole run."
                      properties:
                        name:
                          const: full
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Empties caches and predictors before each sample's detailed warming.
                      properties:
                        name:
                          const: cold
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Leaves caches and predictors as the previous sample left them.
                      properties:
                        name:
                          const: stale
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Keeps what the previous sample left, and warms for a fixed length.
                      properties:
                        name:
                          const: short
                        length:
                          type: integer
                          x-kind: count
                          description: Warm-up before each sample.
                          minimum: 0
                          maximum: 1000000000000
                          x-unit: instructions
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: "Minimal subset evaluation: warms over as many unique references as will, with a given
                        probability, fill every cache."
                      properties:
                        name:
                          const: mse
                        probability:
                          type: number
                          x-kind: number
                          description: Probability that the warm-up fills each cache.
                          minimum: 0.5
                          maximum: 0.999999
                        alpha:
                          type: number
                          x-kind: number
                          description: Share of a cache's sets that must be filled.
                          minimum: 0.001
                          maximum: 1
                        beta:
                          type: number
                          x-kind: number
                          description: Share of a set's ways that must be filled.
                          minimum: 0.001
                          maximum: 1
                        associative:
                          type: string
                          x-kind: choice
                          description: "For a cache of several ways: take each set's count as Poisson; multiply the
                            direct-mapped answer by the ways, as the paper does; or solve its exact
                            formula, where the cache is small enough."
                          enum: [poisson, shortcut, exact]
                        unique:
                          type: string
                          x-kind: choice
                          description: What counts as a unique reference. The paper counts words, but those of one line fill
                            only one place.
                          enum: [lines, words]
                        sparse:
                          type: string
                          x-kind: choice
                          description: "Where a gap holds too few unique references: trim from its start what cannot matter to
                            the sample, or warm all of it, as the paper does."
                          enum: [trim, whole_gap]
                        least:
                          type: integer
                          x-kind: count
                          description: Shortest warm-up, for the branch predictor, which the method does not size.
                          minimum: 0
                          maximum: 1000000000000
                          x-unit: instructions
                        flush:
                          type: boolean
                          x-kind: flag
                          description: Empty the machine before a warm-up that leaves out part of its gap, as the paper does
                            to make its test harder.
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: "Memory reference reuse latency: warms for a high percentile of the time between two
                        uses of a line."
                      properties:
                        name:
                          const: mrrl
                        percentile:
                          type: number
                          x-kind: number
                          description: Share of all reuses, in a sample and the gap before it, whose latency the warm-up must
                            reach.
                          minimum: 0.01
                          maximum: 1
                        line:
                          type: integer
                          x-kind: size
                          description: Addresses within a line of this size count as one.
                          minimum: 8
                          maximum: 4096
                          x-power-of-two: true
                          x-unit: bytes
                        resolution:
                          type: integer
                          x-kind: count
                          description: A latency may be overstated by this much. A finer profile takes longer.
                          minimum: 100
                          maximum: 1000000000
                          x-unit: instructions
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: "Boundary line reuse latency: warms from where most of the lines that the sample uses
                        were last used."
                      properties:
                        name:
                          const: blrl
                        coverage:
                          type: number
                          x-kind: number
                          description: Share of the reuses that cross into a sample which its warm-up must reach.
                          minimum: 0.01
                          maximum: 1
                        line:
                          type: integer
                          x-kind: size
                          description: Addresses within a line of this size count as one.
                          minimum: 8
                          maximum: 4096
                          x-power-of-two: true
                          x-unit: bytes
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                        show to be needed. Large caches are warmed for longer, from a log of first
                        touches.
                      properties:
                        name:
                          const: adaptive
                      additionalProperties: false
                      required: [name]
              additionalProperties: false
              required: [name, unit, warming, warming_windows, samples, passes, jitter, bias]
            - type: object
              description: "SimPoint: clusters equal intervals by the code that they run, and measures one of each
                cluster. It reads and writes the SimPoint tool's files. No error bar."
              properties:
                name:
                  const: simpoint
                interval:
                  type: [integer, "null"]
                  x-kind: count
                  description: Length of an interval. With none it is 10M, or less to fit `intervals` and the budget.
                  minimum: 1000
                  maximum: 1000000000000
                  x-unit: instructions
                intervals:
                  type: integer
                  x-kind: count
                  description: Fewest intervals to cut the run into, unless `interval` is given.
                  minimum: 1
                  maximum: 10000
                dimensions:
                  type: integer
                  x-kind: count
                  description: Block vectors are projected at random onto this many dimensions.
                  minimum: 1
                  maximum: 100
                clusters:
                  type: integer
                  x-kind: count
                  description: Most clusters.
                  minimum: 1
                  maximum: 300
                seeds:
                  type: integer
                  x-kind: count
                  description: Random starts of k-means for each number of clusters.
                  minimum: 1
                  maximum: 100
                iterations:
                  type: integer
                  x-kind: count
                  description: Most iterations from each start.
                  minimum: 1
                  maximum: 10000
                bic:
                  type: number
                  x-kind: number
                  description: Take the fewest clusters that reach this share of the range of BIC scores.
                  minimum: 0
                  maximum: 1
                warmup:
                  x-kind: variant
                  description: "How caches and predictors are warmed before each sample: a name, or an object with the
                    method's options."
                  anyOf:
                    - type: object
                      description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                        are those of the whole run."
                      properties:
                        name:
                          const: full
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Empties caches and predictors before each sample's detailed warming.
                      properties:
                        name:
                          const: cold
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Leaves caches and predictors as the previous sample left them.
                      properties:
                        name:
                          const: stale
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Keeps what the previous sample left, and warms for a fixed length.
                      properties:
                        name:
                          const: short
                        length:
                          type: integer
                          x-kind: count
                          description: Warm-up before each sample.
                          minimum: 0
                          maximum: 1000000000000
                          x-unit: instructions
                      additionalProperties: false
                      required: [name, length]
                    - type: object
                      description: "Minimal subset evaluation: warms over as many unique references as will, with a given
                        probability, fill every cache."
                      properties:
                        name:
                          const: mse
                        probability:
                          type: number
                          x-kind: number
                          description: Probability that the warm-up fills each cache.
                          minimum: 0.5
                          maximum: 0.999999
                        alpha:
                          type: number
                          x-kind: number
                          description: Share of a cache's sets that must be filled.
                          minimum: 0.001
                          maximum: 1
                        beta:
                          type: number
                          x-kind: number
                          description: Share of a set's ways that must be filled.
                          minimum: 0.001
                          maximum: 1
                        associative:
                          type: string
                          x-kind: choice
                          description: "For a cache of several ways: take each set's count as Poisson; multiply the
                            direct-mapped answer by the ways, as the paper does; or solve its exact
                            formula, where the cache is small enough."
                          enum: [poisson, shortcut, exact]
                        unique:
                          type: string
                          x-kind: choice
                          description: What counts as a unique reference. The paper counts words, but those of one line fill
                            only one place.
                          enum: [lines, words]
                        sparse:
                          type: string
                          x-kind: choice
                          description: "Where a gap holds too few unique references: trim from its start what cannot matter to
                            the sample, or warm all of it, as the paper does."
                          enum: [trim, whole_gap]
                        least:
                          type: integer
                          x-kind: count
                          description: Shortest warm-up, for the branch predictor, which the method does not size.
                          minimum: 0
                          maximum: 1000000000000
                          x-unit: instructions
                        flush:
                          type: boolean
                          x-kind: flag
                          description: Empty the machine before a warm-up that leaves out part of its gap, as the paper does
                            to make its test harder.
                      additionalProperties: false
                      required: [name, probability, alpha, beta, associative, unique, sparse, least, flush]
                    - type: object
                      description: "Memory reference reuse latency: warms for a high percentile of the time between two
                        uses of a line."
                      properties:
                        name:
                          const: mrrl
                        percentile:
                          type: number
                          x-kind: number
                          description: Share of all reuses, in a sample and the gap before it, whose latency the warm-up must
                            reach.
                          minimum: 0.01
                          maximum: 1
                        line:
                          type: integer
                          x-kind: size
                          description: Addresses within a line of this size count as one.
                          minimum: 8
                          maximum: 4096
                          x-power-of-two: true
                          x-unit: bytes
                        resolution:
                          type: integer
                          x-kind: count
                          description: A latency may be overstated by this much. A finer profile takes longer.
                          minimum: 100
                          maximum: 1000000000
                          x-unit: instructions
                      additionalProperties: false
                      required: [name, percentile, line, resolution]
                    - type: object
                      description: "Boundary line reuse latency: warms from where most of the lines that the sample uses
                        were last used."
                      properties:
                        name:
                          const: blrl
                        coverage:
                          type: number
                          x-kind: number
                          description: Share of the reuses that cross into a sample which its warm-up must reach.
                          minimum: 0.01
                          maximum: 1
                        line:
                          type: integer
                          x-kind: size
                          description: Addresses within a line of this size count as one.
                          minimum: 8
                          maximum: 4096
                          x-power-of-two: true
                          x-unit: bytes
                      additionalProperties: false
                      required: [name, coverage, line]
                    - type: object
                      description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                        show to be needed. Large caches are warmed for longer, from a log of first
                        touches.
                      properties:
                        name:
                          const: adaptive
                      additionalProperties: false
                      required: [name]
                lead_in:
                  type: integer
                  x-kind: count
                  description: Detailed warming before each sample. Unless it is 0, it is at least 8 times the reorder
                    buffer's size.
                  minimum: 0
                  maximum: 1000000000
                  x-unit: instructions
                checkpoint_space:
                  type: integer
                  x-kind: size
                  description: Room for a long run's checkpoints, from which further machines run only the samples. If
                    they take more they are not kept, and with 0 none are made.
                  minimum: 0
                  maximum: 1099511627776
                  x-unit: bytes
                export:
                  type: boolean
                  x-kind: flag
                  description: Add simpoint.bb, simpoint.simpoints and simpoint.weights to the run's files.
                simpoints:
                  type: [string, "null"]
                  x-kind: text
                  description: The text of a .simpoints file, whose points are measured in place of our own. It needs
                    `weights` and `interval`.
                weights:
                  type: [string, "null"]
                  x-kind: text
                  description: The text of its .weights file.
              additionalProperties: false
              required:
                [
                  name,
                  interval,
                  intervals,
                  dimensions,
                  clusters,
                  seeds,
                  iterations,
                  bic,
                  warmup,
                  lead_in,
                  export,
                  simpoints,
                  weights
                ]
            - type: object
              description: "BeeRS: finds regions from the reuse of basic blocks, clusters them, and shares one
                budget between a sample of each cluster and its detailed warm-up. No error bar."
              properties:
                name:
                  const: beers
                share:
                  type: number
                  x-kind: number
                  description: The budget, as a share of all instructions, unless budget.instructions is given.
                  minimum: 0.000001
                  maximum: 1
                reuse:
                  type: number
                  x-kind: number
                  description: Share of all reuses of basic blocks that the threshold is chosen to hold.
                  minimum: 0.01
                  maximum: 1
                threshold:
                  type: [integer, "null"]
                  x-kind: count
                  description: The reuse distance past which a region ends. With none, a pass finds it.
                  minimum: 1
                  maximum: 1000000000000
                  x-unit: blocks
                region:
                  type: integer
                  x-kind: count
                  description: Least length of a region in a long run.
                  minimum: 0
                  maximum: 1000000000000
                  x-unit: instructions
                regions:
                  type: integer
                  x-kind: count
                  description: In a shorter run, the least length leaves room for this many regions.
                  minimum: 1
                  maximum: 200000
                dimensions:
                  type: integer
                  x-kind: count
                  description: Block vectors are projected at random onto this many dimensions.
                  minimum: 1
                  maximum: 100
                clustering:
                  type: object
                  x-kind: group
                  description: How IDDCA groups the regions.
                  properties:
                    split:
                      type: number
                      x-kind: number
                      description: A region starts a cluster if all centroids are farther than this share of the distance
                        from the centre of all regions to the farthest.
                      minimum: 0.001
                      maximum: 2
                    merge:
                      type: number
                      x-kind: number
                      description: Two clusters merge if their centroids are nearer than this share of that distance.
                      minimum: 0
                      maximum: 2
                    step:
                      type: number
                      x-kind: number
                      description: Each new cluster makes the next harder to start by this share; likewise mergers.
                      minimum: 0.0005
                      maximum: 1
                    interleave:
                      type: integer
                      x-kind: count
                      description: Regions are taken in turn from this many parts of the run.
                      minimum: 1
                      maximum: 1000000
                  additionalProperties: false
                  required: [split, merge, step, interleave]
                warmup:
                  x-kind: variant
                  description: "How caches and predictors are warmed before each sample: a name, or an object with the
                    method's options."
                  anyOf:
                    - type: object
                      description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                        are those of the whole run."
                      properties:
                        name:
                          const: full
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Empties caches and predictors before each sample's detailed warming.
                      properties:
                        name:
                          const: cold
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Leaves caches and predictors as the previous sample left them.
                      properties:
                        name:
                          const: stale
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Keeps what the previous sample left, and warms for a fixed length.
                      properties:
                        name:
                          const: short
                        length:
                          type: integer
                          x-kind: count
                          description: Warm-up before each sample.
                          minimum: 0
                          maximum: 1000000000000
                          x-unit: instructions
                      additionalProperties: false
                      required: [name, length]
                    - type: object
                      description: "Minimal subset evaluation: warms over as many unique references as will, with a given
                        probability, fill every cache."
                      properties:
                        name:
                          const: mse
                        probability:
                          type: number
                          x-kind: number
                          description: Probability that the warm-up fills each cache.
                          minimum: 0.5
                          maximum: 0.999999
                        alpha:
                          type: number
                          x-kind: number
                          description: Share of a cache's sets that must be filled.
                          minimum: 0.001
                          maximum: 1
                        beta:
                          type: number
                          x-kind: number
                          description: Share of a set's ways that must be filled.
                          minimum: 0.001
                          maximum: 1
                        associative:
                          type: string
                          x-kind: choice
                          description: "For a cache of several ways: take each set's count as Poisson; multiply the
                            direct-mapped answer by the ways, as the paper does; or solve its exact
                            formula, where the cache is small enough."
                          enum: [poisson, shortcut, exact]
                        unique:
                          type: string
                          x-kind: choice
                          description: What counts as a unique reference. The paper counts words, but those of one line fill
                            only one place.
                          enum: [lines, words]
                        sparse:
                          type: string
                          x-kind: choice
                          description: "Where a gap holds too few unique references: trim from its start what cannot matter to
                            the sample, or warm all of it, as the paper does."
                          enum: [trim, whole_gap]
                        least:
                          type: integer
                          x-kind: count
                          description: Shortest warm-up, for the branch predictor, which the method does not size.
                          minimum: 0
                          maximum: 1000000000000
                          x-unit: instructions
                        flush:
                          type: boolean
                          x-kind: flag
                          description: Empty the machine before a warm-up that leaves out part of its gap, as the paper does
                            to make its test harder.
                      additionalProperties: false
                      required: [name, probability, alpha, beta, associative, unique, sparse, least, flush]
                    - type: object
                      description: "Memory reference reuse latency: warms for a high percentile of the time between two
                        uses of a line."
                      properties:
                        name:
                          const: mrrl
                        percentile:
                          type: number
                          x-kind: number
                          description: Share of all reuses, in a sample and the gap before it, whose latency the warm-up must
                            reach.
                          minimum: 0.01
                          maximum: 1
                        line:
                          type: integer
                          x-kind: size
                          description: Addresses within a line of this size count as one.
                          minimum: 8
                          maximum: 4096
                          x-power-of-two: true
                          x-unit: bytes
                        resolution:
                          type: integer
                          x-kind: count
                          description: A latency may be overstated by this much. A finer profile takes longer.
                          minimum: 100
                          maximum: 1000000000
                          x-unit: instructions
                      additionalProperties: false
                      required: [name, percentile, line, resolution]
                    - type: object
                      description: "Boundary line reuse latency: warms from where most of the lines that the sample uses
                        were last used."
                      properties:
                        name:
                          const: blrl
                        coverage:
                          type: number
                          x-kind: number
                          description: Share of the reuses that cross into a sample which its warm-up must reach.
                          minimum: 0.01
                          maximum: 1
                        line:
                          type: integer
                          x-kind: size
                          description: Addresses within a line of this size count as one.
                          minimum: 8
                          maximum: 4096
                          x-power-of-two: true
                          x-unit: bytes
                      additionalProperties: false
                      required: [name, coverage, line]
                    - type: object
                      description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                        show to be needed. Large caches are warmed for longer, from a log of first
                        touches.
                      properties:
                        name:
                          const: adaptive
                      additionalProperties: false
                      required: [name]
                checkpoint_space:
                  type: integer
                  x-kind: size
                  description: Room for a long run's checkpoints, from which further machines run only the samples. If
                    they take more they are not kept, and with 0 none are made.
                  minimum: 0
                  maximum: 1099511627776
                  x-unit: bytes
              additionalProperties: false
              required: [name, share, reuse, threshold, region, regions, dimensions, clustering, warmup]
            - type: object
              description: "EXPERT: divides the code into subroutines and loops, and samples the instances of each
                by how much they vary."
              properties:
                name:
                  const: expert
                mode:
                  type: string
                  x-kind: choice
                  description: A fixed number of each section's instances, with checkpoints; a fixed rate; or a rate
                    that follows the variation measured so far.
                  enum: [checkpoints, rate, online]
                scale:
                  type: boolean
                  x-kind: flag
                  description: Shrink the instances' sizes for a short program or a small budget, and let no rate give
                    fewer instances than the fixed number.
                lower:
                  type: integer
                  x-kind: count
                  description: A subroutine with fewer a call is folded into its callers. A chunk of a loop has at
                    least as many.
                  minimum: 100
                  maximum: 1000000000000
                  x-unit: instructions
                upper:
                  type: integer
                  x-kind: count
                  description: A subroutine with more a call is split by its loops that have more.
                  minimum: 100
                  maximum: 1000000000000
                  x-unit: instructions
                longest:
                  type: integer
                  x-kind: count
                  description: An instance that reaches this length is cut in two.
                  minimum: 100
                  maximum: 1000000000000
                  x-unit: instructions
                shortest:
                  type: integer
                  x-kind: count
                  description: A shorter instance is passed over.
                  minimum: 0
                  maximum: 1000000000000
                  x-unit: instructions
                prune:
                  type: number
                  x-kind: number
                  description: The lightest sections are ignored, up to this share of all instructions.
                  minimum: 0
                  maximum: 0.5
                machines:
                  type: array
                  x-kind: list
                  description: The presets on which variation is characterised.
                  items:
                    type: string
                training:
                  type: array
                  x-kind: list
                  description: Training inputs, each as the program's arguments. They see the run's files, and may end
                    in `< FILE` to read one as standard input.
                  items:
                    type: string
                training_sample:
                  type: integer
                  x-kind: count
                  description: Most that are characterised of a section in a training input.
                  minimum: 2
                  maximum: 100000
                  x-unit: instances
                own_sample:
                  type: integer
                  x-kind: count
                  description: Likewise in the run itself, for a section without training.
                  minimum: 2
                  maximum: 100000
                  x-unit: instances
                training_warmup:
                  type: integer
                  x-kind: count
                  description: Warm-up before each instance that is characterised.
                  minimum: 0
                  maximum: 1000000000000
                  x-unit: instructions
                error:
                  type: number
                  x-kind: number
                  description: "Tolerated relative error of one section: E in the fixed number (z V / E)^2."
                  minimum: 0.0001
                  maximum: 0.5
                confidence:
                  type: number
                  x-kind: number
                  description: Confidence that gives z in the fixed number.
                  minimum: 0.5
                  maximum: 0.999999
                minimum:
                  type: integer
                  x-kind: count
                  description: Least sample of a section.
                  minimum: 1
                  maximum: 1000000
                  x-unit: instances
                maximum:
                  type: integer
                  x-kind: count
                  description: Cap on the fixed number.
                  minimum: 1
                  maximum: 1000000
                  x-unit: instances
                start:
                  type: string
                  x-kind: choice
                  description: Which instance of each period is sampled.
                  enum: [centre, first, last, random]
                checkpoint_space:
                  type: integer
                  x-kind: size
                  description: Room for checkpoints. If they take more they are not kept, and with 0 every gap is
                    warmed instead.
                  minimum: 0
                  maximum: 1073741824
                  x-unit: bytes
                rate_factor:
                  type: number
                  x-kind: number
                  description: The factor a in the rate a V^2.
                  minimum: 0.001
                  maximum: 1000000
                rate_cap:
                  type: number
                  x-kind: number
                  description: Highest rate of a section that has many instances.
                  minimum: 0.000001
                  maximum: 1
                many:
                  type: integer
                  x-kind: count
                  description: A section with more has its rate capped.
                  minimum: 0
                  maximum: 1000000000000
                  x-unit: instances
                online_first:
                  type: integer
                  x-kind: count
                  description: Online, this many of each section are measured in a row at first.
                  minimum: 2
                  maximum: 100000
                  x-unit: instances
                warmup:
                  x-kind: variant
                  description: "How caches and predictors are warmed before each sample: a name, or an object with the
                    method's options."
                  anyOf:
                    - type: object
                      description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                        are those of the whole run."
                      properties:
                        name:
                          const: full
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Empties caches and predictors before each sample's detailed warming.
                      properties:
                        name:
                          const: cold
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Leaves caches and predictors as the previous sample left them.
                      properties:
                        name:
                          const: stale
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Keeps what the previous sample left, and warms for a fixed length.
                      properties:
                        name:
                          const: short
                        length:
                          type: integer
                          x-kind: count
                          description: Warm-up before each sample.
                          minimum: 0
                          maximum: 1000000000000
                          x-unit: instructions
                      additionalProperties: false
                      required: [name, length]
                    - type: object
                      description: "Minimal subset evaluation: warms over as many unique references as will, with a given
                        probability, fill every cache."
                      properties:
                        name:
                          const: mse
                        probability:
                          type: number
                          x-kind: number
                          description: Probability that the warm-up fills each cache.
                          minimum: 0.5
                          maximum: 0.999999
                        alpha:
                          type: number
                          x-kind: number
                          description: Share of a cache's sets that must be filled.
                          minimum: 0.001
                          maximum: 1
                        beta:
                          type: number
                          x-kind: number
                          description: Share of a set's ways that must be filled.
                          minimum: 0.001
                          maximum: 1
                        associative:
                          type: string
                          x-kind: choice
                          description: "For a cache of several ways: take each set's count as Poisson; multiply the
                            direct-mapped answer by the ways, as the paper does; or solve its exact
                            formula, where the cache is small enough."
                          enum: [poisson, shortcut, exact]
                        unique:
                          type: string
                          x-kind: choice
                          description: What counts as a unique reference. The paper counts words, but those of one line fill
                            only one place.
                          enum: [lines, words]
                        sparse:
                          type: string
                          x-kind: choice
                          description: "Where a gap holds too few unique references: trim from its start what cannot matter to
                            the sample, or warm all of it, as the paper does."
                          enum: [trim, whole_gap]
                        least:
                          type: integer
                          x-kind: count
                          description: Shortest warm-up, for the branch predictor, which the method does not size.
                          minimum: 0
                          maximum: 1000000000000
                          x-unit: instructions
                        flush:
                          type: boolean
                          x-kind: flag
                          description: Empty the machine before a warm-up that leaves out part of its gap, as the paper does
                            to make its test harder.
                      additionalProperties: false
                      required: [name, probability, alpha, beta, associative, unique, sparse, least, flush]
                    - type: object
                      description: "Memory reference reuse latency: warms for a high percentile of the time between two
                        uses of a line."
                      properties:
                        name:
                          const: mrrl
                        percentile:
                          type: number
                          x-kind: number
                          description: Share of all reuses, in a sample and the gap before it, whose latency the warm-up must
                            reach.
                          minimum: 0.01
                          maximum: 1
                        line:
                          type: integer
                          x-kind: size
                          description: Addresses within a line of this size count as one.
                          minimum: 8
                          maximum: 4096
                          x-power-of-two: true
                          x-unit: bytes
                        resolution:
                          type: integer
                          x-kind: count
                          description: A latency may be overstated by this much. A finer profile takes longer.
                          minimum: 100
                          maximum: 1000000000
                          x-unit: instructions
                      additionalProperties: false
                      required: [name, percentile, line, resolution]
                    - type: object
                      description: "Boundary line reuse latency: warms from where most of the lines that the sample uses
                        were last used."
                      properties:
                        name:
                          const: blrl
                        coverage:
                          type: number
                          x-kind: number
                          description: Share of the reuses that cross into a sample which its warm-up must reach.
                          minimum: 0.01
                          maximum: 1
                        line:
                          type: integer
                          x-kind: size
                          description: Addresses within a line of this size count as one.
                          minimum: 8
                          maximum: 4096
                          x-power-of-two: true
                          x-unit: bytes
                      additionalProperties: false
                      required: [name, coverage, line]
                    - type: object
                      description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                        show to be needed. Large caches are warmed for longer, from a log of first
                        touches.
                      properties:
                        name:
                          const: adaptive
                      additionalProperties: false
                      required: [name]
                lead_in:
                  type: integer
                  x-kind: count
                  description: Detailed warming before each sample. Unless it is 0, it is at least 8 times the reorder
                    buffer's size.
                  minimum: 0
                  maximum: 1000000000
                  x-unit: instructions
              additionalProperties: false
              required:
                [
                  name,
                  mode,
                  scale,
                  lower,
                  upper,
                  longest,
                  shortest,
                  prune,
                  machines,
                  training,
                  training_sample,
                  own_sample,
                  training_warmup,
                  error,
                  confidence,
                  minimum,
                  maximum,
                  start,
                  checkpoint_space,
                  rate_factor,
                  rate_cap,
                  many,
                  online_first,
                  warmup,
                  lead_in
                ]
            - type: object
              description: Measures a list of samples of your own, with their weights and strata, after any
                warm-up method. Gives a confidence interval.
              properties:
                name:
                  const: plan
                samples:
                  type: [string, "null"]
                  x-kind: text
                  description: "The text of a table with a line for each sample: its start, length, weight and
                    stratum."
                warmup:
                  x-kind: variant
                  description: "How caches and predictors are warmed before each sample: a name, or an object with the
                    method's options."
                  anyOf:
                    - type: object
                      description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                        are those of the whole run."
                      properties:
                        name:
                          const: full
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Empties caches and predictors before each sample's detailed warming.
                      properties:
                        name:
                          const: cold
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Leaves caches and predictors as the previous sample left them.
                      properties:
                        name:
                          const: stale
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Keeps what the previous sample left, and warms for a fixed length.
                      properties:
                        name:
                          const: short
                        length:
                          type: integer
                          x-kind: count
                          description: Warm-up before each sample.
                          minimum: 0
                          maximum: 1000000000000
                          x-unit: instructions
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: "Minimal subset evaluation: warms over as many unique references as will, with a given
                        probability, fill every cache."
                      properties:
                        name:
                          const: mse
                        probability:
                          type: number
                          x-kind: number
                          description: Probability that the warm-up fills each cache.
                          minimum: 0.5
                          maximum: 0.999999
                        alpha:
                          type: number
                          x-kind: number
                          description: Share of a cache's sets that must be filled.
                          minimum: 0.001
                          maximum: 1
                        beta:
                          type: number
                          x-kind: number
                          description: Share of a set's ways that must be filled.
                          minimum: 0.001
                          maximum: 1
                        associative:
                          type: string
                          x-kind: choice
                          description: "For a cache of several ways: take each set's count as Poisson; multiply the
                            direct-mapped answer by the ways, as the paper does; or solve its exact
                            formula, where the cache is small enough."
                          enum: [poisson, shortcut, exact]
                        unique:
                          type: string
                          x-kind: choice
                          description: What counts as a unique reference. The paper counts words, but those of one line fill
                            only one place.
                          enum: [lines, words]
                        sparse:
                          type: string
                          x-kind: choice
                          description: "Where a gap holds too few unique references: trim from its start what cannot matter to
                            the sample, or warm all of it, as the paper does."
                          enum: [trim, whole_gap]
                        least:
                          type: integer
                          x-kind: count
                          description: Shortest warm-up, for the branch predictor, which the method does not size.
                          minimum: 0
                          maximum: 1000000000000
                          x-unit: instructions
                        flush:
                          type: boolean
                          x-kind: flag
                          description: Empty the machine before a warm-up that leaves out part of its gap, as the paper does
                            to make its test harder.
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: "Memory reference reuse latency: warms for a high percentile of the time between two
                        uses of a line."
                      properties:
                        name:
                          const: mrrl
                        percentile:
                          type: number
                          x-kind: number
                          description: Share of all reuses, in a sample and the gap before it, whose latency the warm-up must
                            reach.
                          minimum: 0.01
                          maximum: 1
                        line:
                          type: integer
                          x-kind: size
                          description: Addresses within a line of this size count as one.
                          minimum: 8
                          maximum: 4096
                          x-power-of-two: true
                          x-unit: bytes
                        resolution:
                          type: integer
                          x-kind: count
                          description: A latency may be overstated by this much. A finer profile takes longer.
                          minimum: 100
                          maximum: 1000000000
                          x-unit: instructions
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: "Boundary line reuse latency: warms from where most of the lines that the sample uses
                        were last used."
                      properties:
                        name:
                          const: blrl
                        coverage:
                          type: number
                          x-kind: number
                          description: Share of the reuses that cross into a sample which its warm-up must reach.
                          minimum: 0.01
                          maximum: 1
                        line:
                          type: integer
                          x-kind: size
                          description: Addresses within a line of this size count as one.
                          minimum: 8
                          maximum: 4096
                          x-power-of-two: true
                          x-unit: bytes
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                        show to be needed. Large caches are warmed for longer, from a log of first
                        touches.
                      properties:
                        name:
                          const: adaptive
                      additionalProperties: false
                      required: [name]
                lead_in:
                  type: integer
                  x-kind: count
                  description: Detailed warming before each sample. Unless it is 0, it is at least 8 times the reorder
                    buffer's size.
                  minimum: 0
                  maximum: 1000000000
                  x-unit: instructions
                interval:
                  type: boolean
                  x-kind: flag
                  description: Measure the samples' bias, and give an interval. Under a warm-up other than `full` and
                    `adaptive`, that takes a second pass.
                bias:
                  type: number
                  x-kind: number
                  description: Least relative allowance in the interval for what warming cannot reproduce.
                  minimum: 0
                  maximum: 0.5
              additionalProperties: false
              required: [name]
            - type: object
              description: Samples in one pass, fits the samples' cycles to the events that warming counts, and
                measures its own bias. It has nothing to tune, and aims at 1% unless the budget says
                otherwise.
              properties:
                name:
                  const: auto
                library:
                  type: boolean
                  x-kind: flag
                  description: Sample from a checkpoint library of live-points. The first run builds it, and runs on
                    other machines then skip the program.
                warmup:
                  x-kind: variant
                  description: How caches and predictors are warmed between samples. `full` counts the right path's
                    misses exactly, and `adaptive` is faster on long runs.
                  anyOf:
                    - type: object
                      description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                        are those of the whole run."
                      properties:
                        name:
                          const: full
                      additionalProperties: false
                      required: [name]
                    - type: object
                      description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                        show to be needed. Large caches are warmed for longer, from a log of first
                        touches.
                      properties:
                        name:
                          const: adaptive
                      additionalProperties: false
                      required: [name]
              additionalProperties: false
              required: [name, library]
        budget:
          type: object
          x-kind: group
          description: What the run may spend, and the accuracy wanted.
          properties:
            instructions:
              type: [integer, "null"]
              x-kind: count
              description: Cap on what is simulated in detail, over all passes and with detailed warm-up. Given
                alone, it is spent for accuracy.
              minimum: 1
              x-unit: instructions
            error:
              type: [number, "null"]
              x-kind: number
              description: Relative half-width wanted of the CPI's interval, such as 0.01 or 1%. The cap wins
                where the two conflict.
              minimum: 0.0001
              maximum: 0.5
            confidence:
              type: number
              x-kind: number
              description: Probability that the interval holds the detailed CPI.
              minimum: 0.5
              maximum: 0.999999
            seconds:
              type: [number, "null"]
              x-kind: number
              description: Wall time after which the run stops, and reports the part that it has covered.
              minimum: 0.001
              maximum: 1000000000
              x-unit: seconds
          additionalProperties: false
          required: [instructions, error, confidence, seconds]
        region:
          type: object
          x-kind: group
          description: The part of the program that is measured.
          properties:
            skip:
              type: integer
              x-kind: count
              description: Run this much before measuring.
              minimum: 0
              x-unit: instructions
            length:
              type: [integer, "null"]
              x-kind: count
              description: Measure this much, then end the run. With none, measure to the program's end.
              minimum: 1
              x-unit: instructions
            warm:
              type: boolean
              x-kind: flag
              description: The skipped part warms caches, TLBs and predictors.
            function:
              type: [string, "null"]
              x-kind: text
              description: Measure only the calls of this function, with its callees. `skip` and `length` then
                count the instructions inside.
            marks:
              type: boolean
              x-kind: flag
              description: Likewise, measure only between the marks of `axpsim.h`.
          additionalProperties: false
          required: [skip, length, warm, function, marks]
        layouts:
          type: [integer, "null"]
          x-kind: count
          description: Average over this many random placements of code and data, at the cost of a run for
            each. With none, the program is as it was linked.
          minimum: 2
          maximum: 256
        clock_check:
          type: boolean
          x-kind: flag
          description: Also count the instructions under a slower clock, to show whether the work depends on
            the time.
        seed:
          type: integer
          x-kind: count
          description: Seeds the policy's choice of samples.
          minimum: 0
        reference:
          type: boolean
          x-kind: flag
          description: Also run the same work under `detailed`, to measure the error and the speed-up.
        fresh:
          type: boolean
          x-kind: flag
          description: Simulate even if the server holds the result of an identical definition.
        priority:
          type: string
          x-kind: choice
          description: Its place in the server's queue.
          enum: [low, normal, high]
      additionalProperties: false
      required:
        [
          name,
          labels,
          binary,
          input,
          config,
          policy,
          budget,
          region,
          seed,
          reference,
          fresh,
          priority
        ]
    Config:
      type: object
      x-kind: group
      description: "The simulated machine: a preset's name, or an object."
      properties:
        preset:
          type: [string, "null"]
          x-kind: text
          description: The machine that the other options change.
          enum:
            [
              ev6,
              simplescalar,
              beers,
              narrow4,
              wide8,
              inorder,
              mse,
              r10000,
              power4,
              modern,
              champsim
            ]
        simplescalar:
          type: [string, "null"]
          x-kind: text
          description: Flags of sim-outorder. They apply to the preset, which is then `simplescalar` unless
            one is named.
        core:
          type: object
          x-kind: group
          description: The pipeline.
          properties:
            fetch_width:
              type: integer
              x-kind: count
              description: Fetched in a cycle.
              minimum: 1
              maximum: 64
              x-unit: instructions
            fetch_branches:
              type: integer
              x-kind: count
              description: Taken branches that end a cycle's fetch.
              minimum: 1
              maximum: 64
              x-unit: branches
            decode_width:
              type: integer
              x-kind: count
              description: Decoded and dispatched in a cycle.
              minimum: 1
              maximum: 64
              x-unit: instructions
            issue_width:
              type: integer
              x-kind: count
              description: Issued in a cycle.
              minimum: 1
              maximum: 64
              x-unit: operations
            commit_width:
              type: integer
              x-kind: count
              description: Committed in a cycle.
              minimum: 1
              maximum: 64
              x-unit: instructions
            fetch_queue:
              type: integer
              x-kind: count
              description: Instructions between fetch and dispatch.
              minimum: 1
              maximum: 4096
              x-unit: entries
            reorder_buffer:
              type: integer
              x-kind: count
              description: Instructions between dispatch and commit.
              minimum: 1
              maximum: 4096
              x-unit: entries
            load_store_queue:
              type: integer
              x-kind: count
              description: Loads and stores between dispatch and commit.
              minimum: 1
              maximum: 4096
              x-unit: entries
            integer_queue:
              type: [integer, "null"]
              x-kind: count
              description: Integer and memory instructions waiting to issue. With none, only the reorder buffer
                limits them.
              minimum: 1
              maximum: 255
              x-unit: entries
            float_queue:
              type: [integer, "null"]
              x-kind: count
              description: Floating-point instructions waiting to issue. With none, they share the integer queue.
              minimum: 1
              maximum: 255
              x-unit: entries
            in_order:
              type: boolean
              x-kind: flag
              description: Issue in program order.
            wrong_path:
              type: boolean
              x-kind: flag
              description: Execute past a mispredicted branch, with the effect of that on caches and TLBs.
            branches_first:
              type: boolean
              x-kind: flag
              description: A ready branch issues ahead of older instructions.
            split_address:
              type: boolean
              x-kind: flag
              description: A load's or store's address is an operation of its own, on an integer ALU.
            load_ordering:
              type: string
              x-kind: choice
              description: A load waits for the address of every older store (conservative), only for a store that
                it reads from (oracle), or for every older load and store (in_order).
              enum: [conservative, oracle, in_order]
            forwarding:
              type: boolean
              x-kind: flag
              description: A load takes its value from a store in flight, and need not wait for its commit.
            forward_latency:
              type: integer
              x-kind: count
              description: Time of a forwarded load, in place of the cache's.
              minimum: 1
              maximum: 256
              x-unit: cycles
          additionalProperties: false
          required:
            [
              fetch_width,
              fetch_branches,
              decode_width,
              issue_width,
              commit_width,
              fetch_queue,
              reorder_buffer,
              load_store_queue,
              integer_queue,
              float_queue,
              in_order,
              wrong_path,
              branches_first,
              split_address,
              load_ordering,
              forwarding,
              forward_latency
            ]
        units:
          type: object
          x-kind: group
          description: Functional units.
          properties:
            integer_alus:
              type: integer
              x-kind: count
              description: Units for integer operations and branches.
              minimum: 1
              maximum: 64
            integer_multipliers:
              type: integer
              x-kind: count
              description: Units for integer multiplication.
              minimum: 1
              maximum: 64
            memory_ports:
              type: integer
              x-kind: count
              description: Loads and stores that reach L1D in a cycle.
              minimum: 1
              maximum: 64
            float_adders:
              type: integer
              x-kind: count
              description: Units for floating-point addition, comparison, conversion and branches.
              minimum: 1
              maximum: 64
            float_multipliers:
              type: integer
              x-kind: count
              description: Units for floating-point multiplication, division and square root.
              minimum: 1
              maximum: 64
          additionalProperties: false
          required: [integer_alus, integer_multipliers, memory_ports, float_adders, float_multipliers]
        operations:
          type: object
          x-kind: group
          description: Latencies of operations.
          properties:
            integer:
              type: object
              x-kind: group
              description: Integer arithmetic, logic and branches.
              properties:
                latency:
                  type: integer
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: integer
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
              required: [latency, interval]
            multiply:
              type: object
              x-kind: group
              description: Integer multiplication.
              properties:
                latency:
                  type: integer
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: integer
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
              required: [latency, interval]
            float_add:
              type: object
              x-kind: group
              description: Floating-point addition, subtraction and branches.
              properties:
                latency:
                  type: integer
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: integer
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
              required: [latency, interval]
            float_compare:
              type: object
              x-kind: group
              description: Floating-point comparison.
              properties:
                latency:
                  type: integer
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: integer
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
              required: [latency, interval]
            float_convert:
              type: object
              x-kind: group
              description: Floating-point conversions and moves.
              properties:
                latency:
                  type: integer
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: integer
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
              required: [latency, interval]
            float_multiply:
              type: object
              x-kind: group
              description: Floating-point multiplication.
              properties:
                latency:
                  type: integer
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: integer
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
              required: [latency, interval]
            float_divide:
              type: object
              x-kind: group
              description: Floating-point division.
              properties:
                latency:
                  type: integer
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: integer
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
              required: [latency, interval]
            float_root:
              type: object
              x-kind: group
              description: Floating-point square root.
              properties:
                latency:
                  type: integer
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: integer
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
              required: [latency, interval]
          additionalProperties: false
          required:
            [
              integer,
              multiply,
              float_add,
              float_compare,
              float_convert,
              float_multiply,
              float_divide,
              float_root
            ]
        branch:
          type: object
          x-kind: group
          description: Branch prediction.
          properties:
            predictor:
              x-kind: choice
              description: The direction predictor. `combined` chooses between `bimodal` and `two_level`.
                `perfect` also knows every target. `none` lets fetch run straight on past every
                branch. `hashed_perceptron` sums weights that histories of many lengths select.
                `tage_sc_l` is TAGE with a statistical corrector and a loop predictor.
              x-module: true
              anyOf:
                - type: string
                  enum:
                    [
                      combined,
                      bimodal,
                      two_level,
                      gshare,
                      taken,
                      not_taken,
                      perfect,
                      none,
                      hashed_perceptron,
                      tage_sc_l
                    ]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            bimodal_entries:
              type: integer
              x-kind: count
              description: Two-bit counters of `bimodal`.
              minimum: 1
              maximum: 4194304
              x-power-of-two: true
            history_entries:
              type: integer
              x-kind: count
              description: History registers of `two_level`; 1 is a global history.
              minimum: 1
              maximum: 4194304
              x-power-of-two: true
            history_bits:
              type: integer
              x-kind: count
              description: Length of a history, in `two_level` and `gshare`.
              minimum: 1
              maximum: 30
              x-unit: bits
            pattern_entries:
              type: integer
              x-kind: count
              description: Two-bit counters of `two_level` and `gshare`.
              minimum: 1
              maximum: 4194304
              x-power-of-two: true
            history_xor:
              type: boolean
              x-kind: flag
              description: "`two_level` folds the branch's address into the history."
            chooser_entries:
              type: integer
              x-kind: count
              description: Two-bit choosers of `combined`.
              minimum: 1
              maximum: 4194304
              x-power-of-two: true
            btb_entries:
              type: integer
              x-kind: count
              description: Targets in the branch target buffer.
              minimum: 1
              maximum: 1048576
            btb_ways:
              type: integer
              x-kind: count
              description: Its associativity.
              minimum: 1
              maximum: 1024
            return_stack:
              type: [integer, "null"]
              x-kind: count
              description: Depth of the return address stack.
              minimum: 1
              maximum: 1024
              x-unit: entries
            penalty:
              type: integer
              x-kind: count
              description: From finding a misprediction until fetch starts again.
              minimum: 0
              maximum: 1000
              x-unit: cycles
            update:
              type: string
              x-kind: choice
              description: The stage at which predictors are trained with a branch's outcome. `fetch` stands for
                speculative update with repair.
              enum: [fetch, decode, execute, commit]
            indirect:
              type: string
              x-kind: choice
              description: The target predictor of indirect jumps and calls. `btb` predicts the last target.
                `ittage` predicts the target that followed the same global history.
              enum: [btb, ittage]
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            hashed_perceptron:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: predictor
              properties:
                tables:
                  type: integer
                  x-kind: count
                  description: Tables of weights.
                  minimum: 2
                  maximum: 32
                entries:
                  type: integer
                  x-kind: count
                  description: Weights in each.
                  minimum: 2
                  maximum: 262144
                  x-power-of-two: true
                weight_bits:
                  type: integer
                  x-kind: count
                  description: Width of a weight.
                  minimum: 2
                  maximum: 8
                  x-unit: bits
                history:
                  type: integer
                  x-kind: count
                  description: The longest history.
                  minimum: 3
                  maximum: 4095
                  x-unit: branches
              additionalProperties: false
            tage_sc_l:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: predictor
              properties:
                size:
                  type: integer
                  x-kind: size
                  description: The storage budget. The tagged tables get what the other components leave.
                  minimum: 8192
                  maximum: 4194304
                  x-unit: bytes
                history:
                  type: integer
                  x-kind: count
                  description: The longest history.
                  minimum: 32
                  maximum: 4095
                  x-unit: branches
                corrector:
                  type: boolean
                  x-kind: flag
                  description: It has the statistical corrector (SC).
                loop_predictor:
                  type: boolean
                  x-kind: flag
                  description: It has the loop predictor (L).
              additionalProperties: false
            ittage:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: indirect
              properties:
                size:
                  type: integer
                  x-kind: size
                  description: The storage budget, apart from the BTB.
                  minimum: 4096
                  maximum: 4194304
                  x-unit: bytes
                history:
                  type: integer
                  x-kind: count
                  description: The longest history.
                  minimum: 32
                  maximum: 2000
                  x-unit: branches
              additionalProperties: false
          additionalProperties: false
          required:
            [
              predictor,
              bimodal_entries,
              history_entries,
              history_bits,
              pattern_entries,
              history_xor,
              chooser_entries,
              btb_entries,
              btb_ways,
              return_stack,
              penalty,
              update
            ]
        l1i:
          type: object
          x-kind: group
          description: First-level instruction cache.
          properties:
            size:
              type: [integer, "null"]
              x-kind: size
              description: Capacity. With none, a first level always hits and any other is left out.
              minimum: 8
              maximum: 268435456
              x-unit: bytes
            ways:
              type: integer
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            line:
              type: integer
              x-kind: size
              description: Size of a line.
              minimum: 8
              maximum: 4096
              x-power-of-two: true
              x-unit: bytes
            latency:
              type: integer
              x-kind: count
              description: Time of an access that hits here, the levels above included.
              minimum: 1
              maximum: 1000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            outstanding_misses:
              type: [integer, "null"]
              x-kind: count
              description: "MSHRs: the misses that can be in flight at once. With none, there is no limit."
              minimum: 1
              maximum: 256
            prefetcher:
              x-kind: choice
              description: The hardware prefetcher. `next_line` follows a miss or the first use of a prefetched
                line. `stride` follows an instruction whose addresses take the same step twice.
                `best_offset` learns the one offset from which prefetches arrive in time. `spp` is
                the signature path prefetcher, which looks ahead along a page's learnt deltas.
              x-module: true
              anyOf:
                - type: string
                  enum: [none, next_line, stride, best_offset, spp]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            prefetch_degree:
              type: integer
              x-kind: count
              description: How far `next_line` and `stride` run ahead.
              minimum: 1
              maximum: 8
              x-unit: lines
            prefetch_entries:
              type: integer
              x-kind: count
              description: Instructions that `stride` tracks.
              minimum: 1
              maximum: 65536
              x-power-of-two: true
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            best_offset:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                entries:
                  type: integer
                  x-kind: count
                  description: Size of the table of recent requests.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                score_max:
                  type: integer
                  x-kind: count
                  description: The score that ends a learning phase.
                  minimum: 1
                  maximum: 255
                round_max:
                  type: integer
                  x-kind: count
                  description: The most rounds in a phase. A round tests each offset once.
                  minimum: 1
                  maximum: 10000
                bad_score:
                  type: integer
                  x-kind: count
                  description: Prefetching is off after a phase whose best score is no higher.
                  minimum: 0
                  maximum: 255
                delay:
                  type: integer
                  x-kind: count
                  description: "The misses and prefetch hits that pass before a prefetch counts as complete: about the
                    number of lines in flight."
                  minimum: 0
                  maximum: 63
                  x-unit: accesses
                page:
                  type: integer
                  x-kind: size
                  description: No prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 1073741824
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            spp:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                signature_entries:
                  type: integer
                  x-kind: count
                  description: The pages that the signature table follows.
                  minimum: 1
                  maximum: 65536
                  x-power-of-two: true
                signature_ways:
                  type: integer
                  x-kind: count
                  description: Its associativity, up to its size.
                  minimum: 1
                  maximum: 1024
                  x-power-of-two: true
                pattern_entries:
                  type: integer
                  x-kind: count
                  description: Size of the pattern table. An entry counts four deltas.
                  minimum: 2
                  maximum: 4096
                  x-power-of-two: true
                filter_entries:
                  type: integer
                  x-kind: count
                  description: Size of the prefetch filter.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                threshold:
                  type: integer
                  x-kind: count
                  description: The least path confidence of a prefetch.
                  minimum: 1
                  maximum: 100
                  x-unit: per cent
                depth:
                  type: integer
                  x-kind: count
                  description: The most steps of lookahead.
                  minimum: 1
                  maximum: 64
                page:
                  type: integer
                  x-kind: size
                  description: No delta and no prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 65536
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            srrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: integer
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: integer
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: integer
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: integer
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: integer
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: integer
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
          required:
            [
              size,
              ways,
              line,
              latency,
              replacement,
              outstanding_misses,
              prefetcher,
              prefetch_degree,
              prefetch_entries
            ]
        l1d:
          type: object
          x-kind: group
          description: First-level data cache.
          properties:
            size:
              type: [integer, "null"]
              x-kind: size
              description: Capacity. With none, a first level always hits and any other is left out.
              minimum: 8
              maximum: 268435456
              x-unit: bytes
            ways:
              type: integer
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            line:
              type: integer
              x-kind: size
              description: Size of a line.
              minimum: 8
              maximum: 4096
              x-power-of-two: true
              x-unit: bytes
            latency:
              type: integer
              x-kind: count
              description: Time of an access that hits here, the levels above included.
              minimum: 1
              maximum: 1000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            outstanding_misses:
              type: [integer, "null"]
              x-kind: count
              description: "MSHRs: the misses that can be in flight at once. With none, there is no limit."
              minimum: 1
              maximum: 256
            prefetcher:
              x-kind: choice
              description: The hardware prefetcher. `next_line` follows a miss or the first use of a prefetched
                line. `stride` follows an instruction whose addresses take the same step twice.
                `best_offset` learns the one offset from which prefetches arrive in time. `spp` is
                the signature path prefetcher, which looks ahead along a page's learnt deltas.
              x-module: true
              anyOf:
                - type: string
                  enum: [none, next_line, stride, best_offset, spp]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            prefetch_degree:
              type: integer
              x-kind: count
              description: How far `next_line` and `stride` run ahead.
              minimum: 1
              maximum: 8
              x-unit: lines
            prefetch_entries:
              type: integer
              x-kind: count
              description: Instructions that `stride` tracks.
              minimum: 1
              maximum: 65536
              x-power-of-two: true
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            best_offset:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                entries:
                  type: integer
                  x-kind: count
                  description: Size of the table of recent requests.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                score_max:
                  type: integer
                  x-kind: count
                  description: The score that ends a learning phase.
                  minimum: 1
                  maximum: 255
                round_max:
                  type: integer
                  x-kind: count
                  description: The most rounds in a phase. A round tests each offset once.
                  minimum: 1
                  maximum: 10000
                bad_score:
                  type: integer
                  x-kind: count
                  description: Prefetching is off after a phase whose best score is no higher.
                  minimum: 0
                  maximum: 255
                delay:
                  type: integer
                  x-kind: count
                  description: "The misses and prefetch hits that pass before a prefetch counts as complete: about the
                    number of lines in flight."
                  minimum: 0
                  maximum: 63
                  x-unit: accesses
                page:
                  type: integer
                  x-kind: size
                  description: No prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 1073741824
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            spp:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                signature_entries:
                  type: integer
                  x-kind: count
                  description: The pages that the signature table follows.
                  minimum: 1
                  maximum: 65536
                  x-power-of-two: true
                signature_ways:
                  type: integer
                  x-kind: count
                  description: Its associativity, up to its size.
                  minimum: 1
                  maximum: 1024
                  x-power-of-two: true
                pattern_entries:
                  type: integer
                  x-kind: count
                  description: Size of the pattern table. An entry counts four deltas.
                  minimum: 2
                  maximum: 4096
                  x-power-of-two: true
                filter_entries:
                  type: integer
                  x-kind: count
                  description: Size of the prefetch filter.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                threshold:
                  type: integer
                  x-kind: count
                  description: The least path confidence of a prefetch.
                  minimum: 1
                  maximum: 100
                  x-unit: per cent
                depth:
                  type: integer
                  x-kind: count
                  description: The most steps of lookahead.
                  minimum: 1
                  maximum: 64
                page:
                  type: integer
                  x-kind: size
                  description: No delta and no prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 65536
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            srrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: integer
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: integer
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: integer
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: integer
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: integer
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: integer
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
          required:
            [
              size,
              ways,
              line,
              latency,
              replacement,
              outstanding_misses,
              prefetcher,
              prefetch_degree,
              prefetch_entries
            ]
        l2:
          type: object
          x-kind: group
          description: Second-level cache.
          properties:
            size:
              type: [integer, "null"]
              x-kind: size
              description: Capacity. With none, a first level always hits and any other is left out.
              minimum: 8
              maximum: 268435456
              x-unit: bytes
            ways:
              type: integer
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            line:
              type: integer
              x-kind: size
              description: Size of a line.
              minimum: 8
              maximum: 4096
              x-power-of-two: true
              x-unit: bytes
            latency:
              type: integer
              x-kind: count
              description: Time of an access that hits here, the levels above included.
              minimum: 1
              maximum: 1000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            outstanding_misses:
              type: [integer, "null"]
              x-kind: count
              description: "MSHRs: the misses that can be in flight at once. With none, there is no limit."
              minimum: 1
              maximum: 256
            prefetcher:
              x-kind: choice
              description: The hardware prefetcher. `next_line` follows a miss or the first use of a prefetched
                line. `stride` follows an instruction whose addresses take the same step twice.
                `best_offset` learns the one offset from which prefetches arrive in time. `spp` is
                the signature path prefetcher, which looks ahead along a page's learnt deltas.
              x-module: true
              anyOf:
                - type: string
                  enum: [none, next_line, stride, best_offset, spp]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            prefetch_degree:
              type: integer
              x-kind: count
              description: How far `next_line` and `stride` run ahead.
              minimum: 1
              maximum: 8
              x-unit: lines
            prefetch_entries:
              type: integer
              x-kind: count
              description: Instructions that `stride` tracks.
              minimum: 1
              maximum: 65536
              x-power-of-two: true
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            best_offset:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                entries:
                  type: integer
                  x-kind: count
                  description: Size of the table of recent requests.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                score_max:
                  type: integer
                  x-kind: count
                  description: The score that ends a learning phase.
                  minimum: 1
                  maximum: 255
                round_max:
                  type: integer
                  x-kind: count
                  description: The most rounds in a phase. A round tests each offset once.
                  minimum: 1
                  maximum: 10000
                bad_score:
                  type: integer
                  x-kind: count
                  description: Prefetching is off after a phase whose best score is no higher.
                  minimum: 0
                  maximum: 255
                delay:
                  type: integer
                  x-kind: count
                  description: "The misses and prefetch hits that pass before a prefetch counts as complete: about the
                    number of lines in flight."
                  minimum: 0
                  maximum: 63
                  x-unit: accesses
                page:
                  type: integer
                  x-kind: size
                  description: No prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 1073741824
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            spp:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                signature_entries:
                  type: integer
                  x-kind: count
                  description: The pages that the signature table follows.
                  minimum: 1
                  maximum: 65536
                  x-power-of-two: true
                signature_ways:
                  type: integer
                  x-kind: count
                  description: Its associativity, up to its size.
                  minimum: 1
                  maximum: 1024
                  x-power-of-two: true
                pattern_entries:
                  type: integer
                  x-kind: count
                  description: Size of the pattern table. An entry counts four deltas.
                  minimum: 2
                  maximum: 4096
                  x-power-of-two: true
                filter_entries:
                  type: integer
                  x-kind: count
                  description: Size of the prefetch filter.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                threshold:
                  type: integer
                  x-kind: count
                  description: The least path confidence of a prefetch.
                  minimum: 1
                  maximum: 100
                  x-unit: per cent
                depth:
                  type: integer
                  x-kind: count
                  description: The most steps of lookahead.
                  minimum: 1
                  maximum: 64
                page:
                  type: integer
                  x-kind: size
                  description: No delta and no prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 65536
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            srrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: integer
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: integer
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: integer
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: integer
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: integer
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: integer
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
          required:
            [
              size,
              ways,
              line,
              latency,
              replacement,
              outstanding_misses,
              prefetcher,
              prefetch_degree,
              prefetch_entries
            ]
        l2i:
          type: object
          x-kind: group
          description: Second-level instruction cache, for when `unified` is `none`.
          properties:
            size:
              type: [integer, "null"]
              x-kind: size
              description: Capacity. With none, a first level always hits and any other is left out.
              minimum: 8
              maximum: 268435456
              x-unit: bytes
            ways:
              type: integer
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            line:
              type: integer
              x-kind: size
              description: Size of a line.
              minimum: 8
              maximum: 4096
              x-power-of-two: true
              x-unit: bytes
            latency:
              type: integer
              x-kind: count
              description: Time of an access that hits here, the levels above included.
              minimum: 1
              maximum: 1000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            outstanding_misses:
              type: [integer, "null"]
              x-kind: count
              description: "MSHRs: the misses that can be in flight at once. With none, there is no limit."
              minimum: 1
              maximum: 256
            prefetcher:
              x-kind: choice
              description: The hardware prefetcher. `next_line` follows a miss or the first use of a prefetched
                line. `stride` follows an instruction whose addresses take the same step twice.
                `best_offset` learns the one offset from which prefetches arrive in time. `spp` is
                the signature path prefetcher, which looks ahead along a page's learnt deltas.
              x-module: true
              anyOf:
                - type: string
                  enum: [none, next_line, stride, best_offset, spp]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            prefetch_degree:
              type: integer
              x-kind: count
              description: How far `next_line` and `stride` run ahead.
              minimum: 1
              maximum: 8
              x-unit: lines
            prefetch_entries:
              type: integer
              x-kind: count
              description: Instructions that `stride` tracks.
              minimum: 1
              maximum: 65536
              x-power-of-two: true
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            best_offset:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                entries:
                  type: integer
                  x-kind: count
                  description: Size of the table of recent requests.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                score_max:
                  type: integer
                  x-kind: count
                  description: The score that ends a learning phase.
                  minimum: 1
                  maximum: 255
                round_max:
                  type: integer
                  x-kind: count
                  description: The most rounds in a phase. A round tests each offset once.
                  minimum: 1
                  maximum: 10000
                bad_score:
                  type: integer
                  x-kind: count
                  description: Prefetching is off after a phase whose best score is no higher.
                  minimum: 0
                  maximum: 255
                delay:
                  type: integer
                  x-kind: count
                  description: "The misses and prefetch hits that pass before a prefetch counts as complete: about the
                    number of lines in flight."
                  minimum: 0
                  maximum: 63
                  x-unit: accesses
                page:
                  type: integer
                  x-kind: size
                  description: No prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 1073741824
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            spp:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                signature_entries:
                  type: integer
                  x-kind: count
                  description: The pages that the signature table follows.
                  minimum: 1
                  maximum: 65536
                  x-power-of-two: true
                signature_ways:
                  type: integer
                  x-kind: count
                  description: Its associativity, up to its size.
                  minimum: 1
                  maximum: 1024
                  x-power-of-two: true
                pattern_entries:
                  type: integer
                  x-kind: count
                  description: Size of the pattern table. An entry counts four deltas.
                  minimum: 2
                  maximum: 4096
                  x-power-of-two: true
                filter_entries:
                  type: integer
                  x-kind: count
                  description: Size of the prefetch filter.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                threshold:
                  type: integer
                  x-kind: count
                  description: The least path confidence of a prefetch.
                  minimum: 1
                  maximum: 100
                  x-unit: per cent
                depth:
                  type: integer
                  x-kind: count
                  description: The most steps of lookahead.
                  minimum: 1
                  maximum: 64
                page:
                  type: integer
                  x-kind: size
                  description: No delta and no prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 65536
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            srrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: integer
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: integer
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: integer
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: integer
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: integer
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: integer
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
          required:
            [
              size,
              ways,
              line,
              latency,
              replacement,
              outstanding_misses,
              prefetcher,
              prefetch_degree,
              prefetch_entries
            ]
        l3:
          type: object
          x-kind: group
          description: Third-level cache, which instructions and data always share.
          properties:
            size:
              type: [integer, "null"]
              x-kind: size
              description: Capacity. With none, a first level always hits and any other is left out.
              minimum: 8
              maximum: 268435456
              x-unit: bytes
            ways:
              type: integer
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            line:
              type: integer
              x-kind: size
              description: Size of a line.
              minimum: 8
              maximum: 4096
              x-power-of-two: true
              x-unit: bytes
            latency:
              type: integer
              x-kind: count
              description: Time of an access that hits here, the levels above included.
              minimum: 1
              maximum: 1000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            outstanding_misses:
              type: [integer, "null"]
              x-kind: count
              description: "MSHRs: the misses that can be in flight at once. With none, there is no limit."
              minimum: 1
              maximum: 256
            prefetcher:
              x-kind: choice
              description: The hardware prefetcher. `next_line` follows a miss or the first use of a prefetched
                line. `stride` follows an instruction whose addresses take the same step twice.
                `best_offset` learns the one offset from which prefetches arrive in time. `spp` is
                the signature path prefetcher, which looks ahead along a page's learnt deltas.
              x-module: true
              anyOf:
                - type: string
                  enum: [none, next_line, stride, best_offset, spp]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            prefetch_degree:
              type: integer
              x-kind: count
              description: How far `next_line` and `stride` run ahead.
              minimum: 1
              maximum: 8
              x-unit: lines
            prefetch_entries:
              type: integer
              x-kind: count
              description: Instructions that `stride` tracks.
              minimum: 1
              maximum: 65536
              x-power-of-two: true
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            best_offset:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                entries:
                  type: integer
                  x-kind: count
                  description: Size of the table of recent requests.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                score_max:
                  type: integer
                  x-kind: count
                  description: The score that ends a learning phase.
                  minimum: 1
                  maximum: 255
                round_max:
                  type: integer
                  x-kind: count
                  description: The most rounds in a phase. A round tests each offset once.
                  minimum: 1
                  maximum: 10000
                bad_score:
                  type: integer
                  x-kind: count
                  description: Prefetching is off after a phase whose best score is no higher.
                  minimum: 0
                  maximum: 255
                delay:
                  type: integer
                  x-kind: count
                  description: "The misses and prefetch hits that pass before a prefetch counts as complete: about the
                    number of lines in flight."
                  minimum: 0
                  maximum: 63
                  x-unit: accesses
                page:
                  type: integer
                  x-kind: size
                  description: No prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 1073741824
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            spp:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                signature_entries:
                  type: integer
                  x-kind: count
                  description: The pages that the signature table follows.
                  minimum: 1
                  maximum: 65536
                  x-power-of-two: true
                signature_ways:
                  type: integer
                  x-kind: count
                  description: Its associativity, up to its size.
                  minimum: 1
                  maximum: 1024
                  x-power-of-two: true
                pattern_entries:
                  type: integer
                  x-kind: count
                  description: Size of the pattern table. An entry counts four deltas.
                  minimum: 2
                  maximum: 4096
                  x-power-of-two: true
                filter_entries:
                  type: integer
                  x-kind: count
                  description: Size of the prefetch filter.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                threshold:
                  type: integer
                  x-kind: count
                  description: The least path confidence of a prefetch.
                  minimum: 1
                  maximum: 100
                  x-unit: per cent
                depth:
                  type: integer
                  x-kind: count
                  description: The most steps of lookahead.
                  minimum: 1
                  maximum: 64
                page:
                  type: integer
                  x-kind: size
                  description: No delta and no prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 65536
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            srrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: integer
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: integer
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: integer
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: integer
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: integer
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: integer
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
        unified:
          type: string
          x-kind: choice
          description: The first level that instructions share with data. With `l1`, they come from `l1d`;
            with `none`, through `l2i`.
          enum: [l2, l1, none]
        itlb:
          type: object
          x-kind: group
          description: Instruction TLB.
          properties:
            entries:
              type: [integer, "null"]
              x-kind: count
              description: Pages held. With none, it always hits.
              minimum: 1
              maximum: 1048576
            ways:
              type: integer
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            page:
              type: integer
              x-kind: size
              description: Size of a page.
              minimum: 8
              maximum: 1073741824
              x-power-of-two: true
              x-unit: bytes
            miss_latency:
              type: integer
              x-kind: count
              description: Time of a page walk, which overlaps the cache access.
              minimum: 1
              maximum: 10000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            srrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: integer
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: integer
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: integer
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: integer
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: integer
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: integer
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
          required: [entries, ways, page, miss_latency, replacement]
        dtlb:
          type: object
          x-kind: group
          description: Data TLB.
          properties:
            entries:
              type: [integer, "null"]
              x-kind: count
              description: Pages held. With none, it always hits.
              minimum: 1
              maximum: 1048576
            ways:
              type: integer
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            page:
              type: integer
              x-kind: size
              description: Size of a page.
              minimum: 8
              maximum: 1073741824
              x-power-of-two: true
              x-unit: bytes
            miss_latency:
              type: integer
              x-kind: count
              description: Time of a page walk, which overlaps the cache access.
              minimum: 1
              maximum: 10000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            srrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: integer
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: integer
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: integer
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: integer
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: integer
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: integer
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
          required: [entries, ways, page, miss_latency, replacement]
        stlb:
          type: object
          x-kind: group
          description: Second-level TLB, which instructions and data share.
          properties:
            entries:
              type: [integer, "null"]
              x-kind: count
              description: Pages held. With none, it is left out.
              minimum: 1
              maximum: 1048576
            ways:
              type: integer
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            page:
              type: [integer, "null"]
              x-kind: size
              description: Size of a page. With none, that of `dtlb`.
              minimum: 8
              maximum: 1073741824
              x-power-of-two: true
              x-unit: bytes
            latency:
              type: integer
              x-kind: count
              description: Time of a translation that misses the first level and hits here.
              minimum: 1
              maximum: 10000
              x-unit: cycles
            miss_latency:
              type: [integer, "null"]
              x-kind: count
              description: Time of one that misses here too. With none, the first level's `miss_latency`.
              minimum: 1
              maximum: 10000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            srrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: integer
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: integer
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: integer
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: object
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: integer
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: integer
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: integer
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: integer
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
        memory:
          type: object
          x-kind: group
          description: Main memory.
          properties:
            latency:
              type: integer
              x-kind: count
              description: Time of an access that misses every cache, up to its first transfer. Under `dram`, that
                of a row hit.
              minimum: 1
              maximum: 10000
              x-unit: cycles
            transfer_latency:
              type: integer
              x-kind: count
              description: Time of each further transfer of the line.
              minimum: 0
              maximum: 1000
              x-unit: cycles
            bus_width:
              type: integer
              x-kind: size
              description: Bytes in one transfer.
              minimum: 1
              maximum: 4096
              x-unit: bytes
            contention:
              type: boolean
              x-kind: flag
              description: The bus carries one line at a time, write-backs and prefetches included.
            queue:
              type: integer
              x-kind: count
              description: Reads and writes that can wait for a bus or a bank. More hold back their cause.
              minimum: 1
              maximum: 4096
              x-unit: lines
            model:
              type: string
              x-kind: choice
              description: One latency and one bus (fixed), or channels, banks and open rows (dram).
              enum: [fixed, dram]
            dram:
              type: object
              x-kind: group
              description: The organisation and timings of DRAM, in the core's cycles.
              x-chosen-by: model
              properties:
                channels:
                  type: integer
                  x-kind: count
                  description: Channels, each with its own bus and banks. Consecutive lines alternate among them.
                  minimum: 1
                  maximum: 16
                banks:
                  type: integer
                  x-kind: count
                  description: Banks in a channel, over all its ranks and bank groups.
                  minimum: 1
                  maximum: 64
                  x-power-of-two: true
                row_size:
                  type: integer
                  x-kind: size
                  description: Size of a row, which stays open until its bank needs another.
                  minimum: 8
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: bytes
                t_rcd:
                  type: integer
                  x-kind: count
                  description: "tRCD: from activating a row until it can be read or written."
                  minimum: 1
                  maximum: 10000
                  x-unit: cycles
                t_rp:
                  type: integer
                  x-kind: count
                  description: "tRP: time to precharge a bank, which closes its row."
                  minimum: 1
                  maximum: 10000
                  x-unit: cycles
                t_ras:
                  type: integer
                  x-kind: count
                  description: "tRAS: the least time for which a row stays open."
                  minimum: 1
                  maximum: 10000
                  x-unit: cycles
              additionalProperties: false
            page_placement:
              type: string
              x-kind: choice
              description: The caches below the first level find a page's sets by its virtual address
                (contiguous), or as if it had a random physical frame (random).
              enum: [contiguous, random]
          additionalProperties: false
          required: [latency, transfer_latency, bus_width, contention]
        quirks:
          type: string
          x-kind: choice
          description: Reproduce sim-outorder's departures from real hardware, to agree with its numbers.
          enum: [none, simplescalar]
      additionalProperties: false
      required:
        [
          core,
          units,
          operations,
          branch,
          l1i,
          l1d,
          l2,
          l2i,
          unified,
          itlb,
          dtlb,
          memory,
          quirks
        ]
    InputRequest:
      type: [object, string]
      x-kind: group
      description: What the program is given.
      properties:
        args:
          type: [array, string]
          x-kind: list
          description: "The program's arguments: a list, or one string that is split as by a shell."
          items:
            type: string
        stdin:
          type: [string, "null"]
          x-kind: text
          description: Standard input, as sha256:HEX. Without it the program reads end of file.
        files:
          type: object
          x-kind: map
          description: "The working directory: each file's path, with its contents as sha256:HEX."
          additionalProperties:
            type: string
        archive:
          type: [string, "null"]
          x-kind: text
          description: A tar or zip archive, as sha256:HEX. On submission its files join `files`.
        env:
          type: object
          x-kind: map
          description: Environment variables.
          additionalProperties:
            type: string
      additionalProperties: false
    ConfigRequest:
      type: [object, string]
      x-kind: group
      description: "The simulated machine: a preset's name, or an object. What is left out has the
        preset's value; see /v1/presets."
      properties:
        preset:
          type: [string, "null"]
          x-kind: text
          description: The machine that the other options change.
          enum:
            [
              ev6,
              simplescalar,
              beers,
              narrow4,
              wide8,
              inorder,
              mse,
              r10000,
              power4,
              modern,
              champsim
            ]
        simplescalar:
          type: [string, "null"]
          x-kind: text
          description: Flags of sim-outorder. They apply to the preset, which is then `simplescalar` unless
            one is named.
        core:
          type: [object, string]
          x-kind: group
          description: The pipeline.
          properties:
            fetch_width:
              type: [integer, string]
              x-kind: count
              description: Fetched in a cycle.
              minimum: 1
              maximum: 64
              x-unit: instructions
            fetch_branches:
              type: [integer, string]
              x-kind: count
              description: Taken branches that end a cycle's fetch.
              minimum: 1
              maximum: 64
              x-unit: branches
            decode_width:
              type: [integer, string]
              x-kind: count
              description: Decoded and dispatched in a cycle.
              minimum: 1
              maximum: 64
              x-unit: instructions
            issue_width:
              type: [integer, string]
              x-kind: count
              description: Issued in a cycle.
              minimum: 1
              maximum: 64
              x-unit: operations
            commit_width:
              type: [integer, string]
              x-kind: count
              description: Committed in a cycle.
              minimum: 1
              maximum: 64
              x-unit: instructions
            fetch_queue:
              type: [integer, string]
              x-kind: count
              description: Instructions between fetch and dispatch.
              minimum: 1
              maximum: 4096
              x-unit: entries
            reorder_buffer:
              type: [integer, string]
              x-kind: count
              description: Instructions between dispatch and commit.
              minimum: 1
              maximum: 4096
              x-unit: entries
            load_store_queue:
              type: [integer, string]
              x-kind: count
              description: Loads and stores between dispatch and commit.
              minimum: 1
              maximum: 4096
              x-unit: entries
            integer_queue:
              type: [integer, string, "null"]
              x-kind: count
              description: Integer and memory instructions waiting to issue. With none, only the reorder buffer
                limits them.
              minimum: 1
              maximum: 255
              x-unit: entries
            float_queue:
              type: [integer, string, "null"]
              x-kind: count
              description: Floating-point instructions waiting to issue. With none, they share the integer queue.
              minimum: 1
              maximum: 255
              x-unit: entries
            in_order:
              type: boolean
              x-kind: flag
              description: Issue in program order.
            wrong_path:
              type: boolean
              x-kind: flag
              description: Execute past a mispredicted branch, with the effect of that on caches and TLBs.
            branches_first:
              type: boolean
              x-kind: flag
              description: A ready branch issues ahead of older instructions.
            split_address:
              type: boolean
              x-kind: flag
              description: A load's or store's address is an operation of its own, on an integer ALU.
            load_ordering:
              type: string
              x-kind: choice
              description: A load waits for the address of every older store (conservative), only for a store that
                it reads from (oracle), or for every older load and store (in_order).
              enum: [conservative, oracle, in_order]
            forwarding:
              type: boolean
              x-kind: flag
              description: A load takes its value from a store in flight, and need not wait for its commit.
            forward_latency:
              type: [integer, string]
              x-kind: count
              description: Time of a forwarded load, in place of the cache's.
              minimum: 1
              maximum: 256
              x-unit: cycles
          additionalProperties: false
        units:
          type: [object, string]
          x-kind: group
          description: Functional units.
          properties:
            integer_alus:
              type: [integer, string]
              x-kind: count
              description: Units for integer operations and branches.
              minimum: 1
              maximum: 64
            integer_multipliers:
              type: [integer, string]
              x-kind: count
              description: Units for integer multiplication.
              minimum: 1
              maximum: 64
            memory_ports:
              type: [integer, string]
              x-kind: count
              description: Loads and stores that reach L1D in a cycle.
              minimum: 1
              maximum: 64
            float_adders:
              type: [integer, string]
              x-kind: count
              description: Units for floating-point addition, comparison, conversion and branches.
              minimum: 1
              maximum: 64
            float_multipliers:
              type: [integer, string]
              x-kind: count
              description: Units for floating-point multiplication, division and square root.
              minimum: 1
              maximum: 64
          additionalProperties: false
        operations:
          type: [object, string]
          x-kind: group
          description: Latencies of operations.
          properties:
            integer:
              type: [object, string]
              x-kind: group
              description: Integer arithmetic, logic and branches.
              properties:
                latency:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
            multiply:
              type: [object, string]
              x-kind: group
              description: Integer multiplication.
              properties:
                latency:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
            float_add:
              type: [object, string]
              x-kind: group
              description: Floating-point addition, subtraction and branches.
              properties:
                latency:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
            float_compare:
              type: [object, string]
              x-kind: group
              description: Floating-point comparison.
              properties:
                latency:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
            float_convert:
              type: [object, string]
              x-kind: group
              description: Floating-point conversions and moves.
              properties:
                latency:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
            float_multiply:
              type: [object, string]
              x-kind: group
              description: Floating-point multiplication.
              properties:
                latency:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
            float_divide:
              type: [object, string]
              x-kind: group
              description: Floating-point division.
              properties:
                latency:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
            float_root:
              type: [object, string]
              x-kind: group
              description: Floating-point square root.
              properties:
                latency:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until a dependent operation can issue.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
                interval:
                  type: [integer, string]
                  x-kind: count
                  description: From issue until the unit takes another operation.
                  minimum: 1
                  maximum: 256
                  x-unit: cycles
              additionalProperties: false
          additionalProperties: false
        branch:
          type: [object, string]
          x-kind: group
          description: Branch prediction.
          properties:
            predictor:
              x-kind: choice
              description: The direction predictor. `combined` chooses between `bimodal` and `two_level`.
                `perfect` also knows every target. `none` lets fetch run straight on past every
                branch. `hashed_perceptron` sums weights that histories of many lengths select.
                `tage_sc_l` is TAGE with a statistical corrector and a loop predictor.
              x-module: true
              anyOf:
                - type: string
                  enum:
                    [
                      combined,
                      bimodal,
                      two_level,
                      gshare,
                      taken,
                      not_taken,
                      perfect,
                      none,
                      hashed_perceptron,
                      tage_sc_l
                    ]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            bimodal_entries:
              type: [integer, string]
              x-kind: count
              description: Two-bit counters of `bimodal`.
              minimum: 1
              maximum: 4194304
              x-power-of-two: true
            history_entries:
              type: [integer, string]
              x-kind: count
              description: History registers of `two_level`; 1 is a global history.
              minimum: 1
              maximum: 4194304
              x-power-of-two: true
            history_bits:
              type: [integer, string]
              x-kind: count
              description: Length of a history, in `two_level` and `gshare`.
              minimum: 1
              maximum: 30
              x-unit: bits
            pattern_entries:
              type: [integer, string]
              x-kind: count
              description: Two-bit counters of `two_level` and `gshare`.
              minimum: 1
              maximum: 4194304
              x-power-of-two: true
            history_xor:
              type: boolean
              x-kind: flag
              description: "`two_level` folds the branch's address into the history."
            chooser_entries:
              type: [integer, string]
              x-kind: count
              description: Two-bit choosers of `combined`.
              minimum: 1
              maximum: 4194304
              x-power-of-two: true
            btb_entries:
              type: [integer, string]
              x-kind: count
              description: Targets in the branch target buffer.
              minimum: 1
              maximum: 1048576
            btb_ways:
              type: [integer, string]
              x-kind: count
              description: Its associativity.
              minimum: 1
              maximum: 1024
            return_stack:
              type: [integer, string, "null"]
              x-kind: count
              description: Depth of the return address stack.
              minimum: 1
              maximum: 1024
              x-unit: entries
            penalty:
              type: [integer, string]
              x-kind: count
              description: From finding a misprediction until fetch starts again.
              minimum: 0
              maximum: 1000
              x-unit: cycles
            update:
              type: string
              x-kind: choice
              description: The stage at which predictors are trained with a branch's outcome. `fetch` stands for
                speculative update with repair.
              enum: [fetch, decode, execute, commit]
            indirect:
              type: string
              x-kind: choice
              description: The target predictor of indirect jumps and calls. `btb` predicts the last target.
                `ittage` predicts the target that followed the same global history.
              enum: [btb, ittage]
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            hashed_perceptron:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: predictor
              properties:
                tables:
                  type: [integer, string]
                  x-kind: count
                  description: Tables of weights.
                  minimum: 2
                  maximum: 32
                entries:
                  type: [integer, string]
                  x-kind: count
                  description: Weights in each.
                  minimum: 2
                  maximum: 262144
                  x-power-of-two: true
                weight_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a weight.
                  minimum: 2
                  maximum: 8
                  x-unit: bits
                history:
                  type: [integer, string]
                  x-kind: count
                  description: The longest history.
                  minimum: 3
                  maximum: 4095
                  x-unit: branches
              additionalProperties: false
            tage_sc_l:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: predictor
              properties:
                size:
                  type: [integer, string]
                  x-kind: size
                  description: The storage budget. The tagged tables get what the other components leave.
                  minimum: 8192
                  maximum: 4194304
                  x-unit: bytes
                history:
                  type: [integer, string]
                  x-kind: count
                  description: The longest history.
                  minimum: 32
                  maximum: 4095
                  x-unit: branches
                corrector:
                  type: boolean
                  x-kind: flag
                  description: It has the statistical corrector (SC).
                loop_predictor:
                  type: boolean
                  x-kind: flag
                  description: It has the loop predictor (L).
              additionalProperties: false
            ittage:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: indirect
              properties:
                size:
                  type: [integer, string]
                  x-kind: size
                  description: The storage budget, apart from the BTB.
                  minimum: 4096
                  maximum: 4194304
                  x-unit: bytes
                history:
                  type: [integer, string]
                  x-kind: count
                  description: The longest history.
                  minimum: 32
                  maximum: 2000
                  x-unit: branches
              additionalProperties: false
          additionalProperties: false
        l1i:
          type: [object, string]
          x-kind: group
          description: First-level instruction cache.
          properties:
            size:
              type: [integer, string, "null"]
              x-kind: size
              description: Capacity. With none, a first level always hits and any other is left out.
              minimum: 8
              maximum: 268435456
              x-unit: bytes
            ways:
              type: [integer, string]
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            line:
              type: [integer, string]
              x-kind: size
              description: Size of a line.
              minimum: 8
              maximum: 4096
              x-power-of-two: true
              x-unit: bytes
            latency:
              type: [integer, string]
              x-kind: count
              description: Time of an access that hits here, the levels above included.
              minimum: 1
              maximum: 1000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            outstanding_misses:
              type: [integer, string, "null"]
              x-kind: count
              description: "MSHRs: the misses that can be in flight at once. With none, there is no limit."
              minimum: 1
              maximum: 256
            prefetcher:
              x-kind: choice
              description: The hardware prefetcher. `next_line` follows a miss or the first use of a prefetched
                line. `stride` follows an instruction whose addresses take the same step twice.
                `best_offset` learns the one offset from which prefetches arrive in time. `spp` is
                the signature path prefetcher, which looks ahead along a page's learnt deltas.
              x-module: true
              anyOf:
                - type: string
                  enum: [none, next_line, stride, best_offset, spp]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            prefetch_degree:
              type: [integer, string]
              x-kind: count
              description: How far `next_line` and `stride` run ahead.
              minimum: 1
              maximum: 8
              x-unit: lines
            prefetch_entries:
              type: [integer, string]
              x-kind: count
              description: Instructions that `stride` tracks.
              minimum: 1
              maximum: 65536
              x-power-of-two: true
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            best_offset:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the table of recent requests.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                score_max:
                  type: [integer, string]
                  x-kind: count
                  description: The score that ends a learning phase.
                  minimum: 1
                  maximum: 255
                round_max:
                  type: [integer, string]
                  x-kind: count
                  description: The most rounds in a phase. A round tests each offset once.
                  minimum: 1
                  maximum: 10000
                bad_score:
                  type: [integer, string]
                  x-kind: count
                  description: Prefetching is off after a phase whose best score is no higher.
                  minimum: 0
                  maximum: 255
                delay:
                  type: [integer, string]
                  x-kind: count
                  description: "The misses and prefetch hits that pass before a prefetch counts as complete: about the
                    number of lines in flight."
                  minimum: 0
                  maximum: 63
                  x-unit: accesses
                page:
                  type: [integer, string]
                  x-kind: size
                  description: No prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 1073741824
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            spp:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                signature_entries:
                  type: [integer, string]
                  x-kind: count
                  description: The pages that the signature table follows.
                  minimum: 1
                  maximum: 65536
                  x-power-of-two: true
                signature_ways:
                  type: [integer, string]
                  x-kind: count
                  description: Its associativity, up to its size.
                  minimum: 1
                  maximum: 1024
                  x-power-of-two: true
                pattern_entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the pattern table. An entry counts four deltas.
                  minimum: 2
                  maximum: 4096
                  x-power-of-two: true
                filter_entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the prefetch filter.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                threshold:
                  type: [integer, string]
                  x-kind: count
                  description: The least path confidence of a prefetch.
                  minimum: 1
                  maximum: 100
                  x-unit: per cent
                depth:
                  type: [integer, string]
                  x-kind: count
                  description: The most steps of lookahead.
                  minimum: 1
                  maximum: 64
                page:
                  type: [integer, string]
                  x-kind: size
                  description: No delta and no prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 65536
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            srrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: [integer, string]
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: [integer, string]
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: [integer, string]
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
        l1d:
          type: [object, string]
          x-kind: group
          description: First-level data cache.
          properties:
            size:
              type: [integer, string, "null"]
              x-kind: size
              description: Capacity. With none, a first level always hits and any other is left out.
              minimum: 8
              maximum: 268435456
              x-unit: bytes
            ways:
              type: [integer, string]
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            line:
              type: [integer, string]
              x-kind: size
              description: Size of a line.
              minimum: 8
              maximum: 4096
              x-power-of-two: true
              x-unit: bytes
            latency:
              type: [integer, string]
              x-kind: count
              description: Time of an access that hits here, the levels above included.
              minimum: 1
              maximum: 1000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            outstanding_misses:
              type: [integer, string, "null"]
              x-kind: count
              description: "MSHRs: the misses that can be in flight at once. With none, there is no limit."
              minimum: 1
              maximum: 256
            prefetcher:
              x-kind: choice
              description: The hardware prefetcher. `next_line` follows a miss or the first use of a prefetched
                line. `stride` follows an instruction whose addresses take the same step twice.
                `best_offset` learns the one offset from which prefetches arrive in time. `spp` is
                the signature path prefetcher, which looks ahead along a page's learnt deltas.
              x-module: true
              anyOf:
                - type: string
                  enum: [none, next_line, stride, best_offset, spp]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            prefetch_degree:
              type: [integer, string]
              x-kind: count
              description: How far `next_line` and `stride` run ahead.
              minimum: 1
              maximum: 8
              x-unit: lines
            prefetch_entries:
              type: [integer, string]
              x-kind: count
              description: Instructions that `stride` tracks.
              minimum: 1
              maximum: 65536
              x-power-of-two: true
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            best_offset:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the table of recent requests.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                score_max:
                  type: [integer, string]
                  x-kind: count
                  description: The score that ends a learning phase.
                  minimum: 1
                  maximum: 255
                round_max:
                  type: [integer, string]
                  x-kind: count
                  description: The most rounds in a phase. A round tests each offset once.
                  minimum: 1
                  maximum: 10000
                bad_score:
                  type: [integer, string]
                  x-kind: count
                  description: Prefetching is off after a phase whose best score is no higher.
                  minimum: 0
                  maximum: 255
                delay:
                  type: [integer, string]
                  x-kind: count
                  description: "The misses and prefetch hits that pass before a prefetch counts as complete: about the
                    number of lines in flight."
                  minimum: 0
                  maximum: 63
                  x-unit: accesses
                page:
                  type: [integer, string]
                  x-kind: size
                  description: No prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 1073741824
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            spp:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                signature_entries:
                  type: [integer, string]
                  x-kind: count
                  description: The pages that the signature table follows.
                  minimum: 1
                  maximum: 65536
                  x-power-of-two: true
                signature_ways:
                  type: [integer, string]
                  x-kind: count
                  description: Its associativity, up to its size.
                  minimum: 1
                  maximum: 1024
                  x-power-of-two: true
                pattern_entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the pattern table. An entry counts four deltas.
                  minimum: 2
                  maximum: 4096
                  x-power-of-two: true
                filter_entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the prefetch filter.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                threshold:
                  type: [integer, string]
                  x-kind: count
                  description: The least path confidence of a prefetch.
                  minimum: 1
                  maximum: 100
                  x-unit: per cent
                depth:
                  type: [integer, string]
                  x-kind: count
                  description: The most steps of lookahead.
                  minimum: 1
                  maximum: 64
                page:
                  type: [integer, string]
                  x-kind: size
                  description: No delta and no prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 65536
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            srrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: [integer, string]
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: [integer, string]
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: [integer, string]
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
        l2:
          type: [object, string]
          x-kind: group
          description: Second-level cache.
          properties:
            size:
              type: [integer, string, "null"]
              x-kind: size
              description: Capacity. With none, a first level always hits and any other is left out.
              minimum: 8
              maximum: 268435456
              x-unit: bytes
            ways:
              type: [integer, string]
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            line:
              type: [integer, string]
              x-kind: size
              description: Size of a line.
              minimum: 8
              maximum: 4096
              x-power-of-two: true
              x-unit: bytes
            latency:
              type: [integer, string]
              x-kind: count
              description: Time of an access that hits here, the levels above included.
              minimum: 1
              maximum: 1000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            outstanding_misses:
              type: [integer, string, "null"]
              x-kind: count
              description: "MSHRs: the misses that can be in flight at once. With none, there is no limit."
              minimum: 1
              maximum: 256
            prefetcher:
              x-kind: choice
              description: The hardware prefetcher. `next_line` follows a miss or the first use of a prefetched
                line. `stride` follows an instruction whose addresses take the same step twice.
                `best_offset` learns the one offset from which prefetches arrive in time. `spp` is
                the signature path prefetcher, which looks ahead along a page's learnt deltas.
              x-module: true
              anyOf:
                - type: string
                  enum: [none, next_line, stride, best_offset, spp]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            prefetch_degree:
              type: [integer, string]
              x-kind: count
              description: How far `next_line` and `stride` run ahead.
              minimum: 1
              maximum: 8
              x-unit: lines
            prefetch_entries:
              type: [integer, string]
              x-kind: count
              description: Instructions that `stride` tracks.
              minimum: 1
              maximum: 65536
              x-power-of-two: true
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            best_offset:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the table of recent requests.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                score_max:
                  type: [integer, string]
                  x-kind: count
                  description: The score that ends a learning phase.
                  minimum: 1
                  maximum: 255
                round_max:
                  type: [integer, string]
                  x-kind: count
                  description: The most rounds in a phase. A round tests each offset once.
                  minimum: 1
                  maximum: 10000
                bad_score:
                  type: [integer, string]
                  x-kind: count
                  description: Prefetching is off after a phase whose best score is no higher.
                  minimum: 0
                  maximum: 255
                delay:
                  type: [integer, string]
                  x-kind: count
                  description: "The misses and prefetch hits that pass before a prefetch counts as complete: about the
                    number of lines in flight."
                  minimum: 0
                  maximum: 63
                  x-unit: accesses
                page:
                  type: [integer, string]
                  x-kind: size
                  description: No prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 1073741824
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            spp:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                signature_entries:
                  type: [integer, string]
                  x-kind: count
                  description: The pages that the signature table follows.
                  minimum: 1
                  maximum: 65536
                  x-power-of-two: true
                signature_ways:
                  type: [integer, string]
                  x-kind: count
                  description: Its associativity, up to its size.
                  minimum: 1
                  maximum: 1024
                  x-power-of-two: true
                pattern_entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the pattern table. An entry counts four deltas.
                  minimum: 2
                  maximum: 4096
                  x-power-of-two: true
                filter_entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the prefetch filter.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                threshold:
                  type: [integer, string]
                  x-kind: count
                  description: The least path confidence of a prefetch.
                  minimum: 1
                  maximum: 100
                  x-unit: per cent
                depth:
                  type: [integer, string]
                  x-kind: count
                  description: The most steps of lookahead.
                  minimum: 1
                  maximum: 64
                page:
                  type: [integer, string]
                  x-kind: size
                  description: No delta and no prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 65536
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            srrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: [integer, string]
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: [integer, string]
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: [integer, string]
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
        l2i:
          type: [object, string]
          x-kind: group
          description: Second-level instruction cache, for when `unified` is `none`.
          properties:
            size:
              type: [integer, string, "null"]
              x-kind: size
              description: Capacity. With none, a first level always hits and any other is left out.
              minimum: 8
              maximum: 268435456
              x-unit: bytes
            ways:
              type: [integer, string]
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            line:
              type: [integer, string]
              x-kind: size
              description: Size of a line.
              minimum: 8
              maximum: 4096
              x-power-of-two: true
              x-unit: bytes
            latency:
              type: [integer, string]
              x-kind: count
              description: Time of an access that hits here, the levels above included.
              minimum: 1
              maximum: 1000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            outstanding_misses:
              type: [integer, string, "null"]
              x-kind: count
              description: "MSHRs: the misses that can be in flight at once. With none, there is no limit."
              minimum: 1
              maximum: 256
            prefetcher:
              x-kind: choice
              description: The hardware prefetcher. `next_line` follows a miss or the first use of a prefetched
                line. `stride` follows an instruction whose addresses take the same step twice.
                `best_offset` learns the one offset from which prefetches arrive in time. `spp` is
                the signature path prefetcher, which looks ahead along a page's learnt deltas.
              x-module: true
              anyOf:
                - type: string
                  enum: [none, next_line, stride, best_offset, spp]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            prefetch_degree:
              type: [integer, string]
              x-kind: count
              description: How far `next_line` and `stride` run ahead.
              minimum: 1
              maximum: 8
              x-unit: lines
            prefetch_entries:
              type: [integer, string]
              x-kind: count
              description: Instructions that `stride` tracks.
              minimum: 1
              maximum: 65536
              x-power-of-two: true
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            best_offset:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the table of recent requests.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                score_max:
                  type: [integer, string]
                  x-kind: count
                  description: The score that ends a learning phase.
                  minimum: 1
                  maximum: 255
                round_max:
                  type: [integer, string]
                  x-kind: count
                  description: The most rounds in a phase. A round tests each offset once.
                  minimum: 1
                  maximum: 10000
                bad_score:
                  type: [integer, string]
                  x-kind: count
                  description: Prefetching is off after a phase whose best score is no higher.
                  minimum: 0
                  maximum: 255
                delay:
                  type: [integer, string]
                  x-kind: count
                  description: "The misses and prefetch hits that pass before a prefetch counts as complete: about the
                    number of lines in flight."
                  minimum: 0
                  maximum: 63
                  x-unit: accesses
                page:
                  type: [integer, string]
                  x-kind: size
                  description: No prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 1073741824
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            spp:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                signature_entries:
                  type: [integer, string]
                  x-kind: count
                  description: The pages that the signature table follows.
                  minimum: 1
                  maximum: 65536
                  x-power-of-two: true
                signature_ways:
                  type: [integer, string]
                  x-kind: count
                  description: Its associativity, up to its size.
                  minimum: 1
                  maximum: 1024
                  x-power-of-two: true
                pattern_entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the pattern table. An entry counts four deltas.
                  minimum: 2
                  maximum: 4096
                  x-power-of-two: true
                filter_entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the prefetch filter.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                threshold:
                  type: [integer, string]
                  x-kind: count
                  description: The least path confidence of a prefetch.
                  minimum: 1
                  maximum: 100
                  x-unit: per cent
                depth:
                  type: [integer, string]
                  x-kind: count
                  description: The most steps of lookahead.
                  minimum: 1
                  maximum: 64
                page:
                  type: [integer, string]
                  x-kind: size
                  description: No delta and no prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 65536
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            srrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: [integer, string]
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: [integer, string]
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: [integer, string]
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
        l3:
          type: [object, string]
          x-kind: group
          description: Third-level cache, which instructions and data always share.
          properties:
            size:
              type: [integer, string, "null"]
              x-kind: size
              description: Capacity. With none, a first level always hits and any other is left out.
              minimum: 8
              maximum: 268435456
              x-unit: bytes
            ways:
              type: [integer, string]
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            line:
              type: [integer, string]
              x-kind: size
              description: Size of a line.
              minimum: 8
              maximum: 4096
              x-power-of-two: true
              x-unit: bytes
            latency:
              type: [integer, string]
              x-kind: count
              description: Time of an access that hits here, the levels above included.
              minimum: 1
              maximum: 1000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            outstanding_misses:
              type: [integer, string, "null"]
              x-kind: count
              description: "MSHRs: the misses that can be in flight at once. With none, there is no limit."
              minimum: 1
              maximum: 256
            prefetcher:
              x-kind: choice
              description: The hardware prefetcher. `next_line` follows a miss or the first use of a prefetched
                line. `stride` follows an instruction whose addresses take the same step twice.
                `best_offset` learns the one offset from which prefetches arrive in time. `spp` is
                the signature path prefetcher, which looks ahead along a page's learnt deltas.
              x-module: true
              anyOf:
                - type: string
                  enum: [none, next_line, stride, best_offset, spp]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            prefetch_degree:
              type: [integer, string]
              x-kind: count
              description: How far `next_line` and `stride` run ahead.
              minimum: 1
              maximum: 8
              x-unit: lines
            prefetch_entries:
              type: [integer, string]
              x-kind: count
              description: Instructions that `stride` tracks.
              minimum: 1
              maximum: 65536
              x-power-of-two: true
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            best_offset:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the table of recent requests.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                score_max:
                  type: [integer, string]
                  x-kind: count
                  description: The score that ends a learning phase.
                  minimum: 1
                  maximum: 255
                round_max:
                  type: [integer, string]
                  x-kind: count
                  description: The most rounds in a phase. A round tests each offset once.
                  minimum: 1
                  maximum: 10000
                bad_score:
                  type: [integer, string]
                  x-kind: count
                  description: Prefetching is off after a phase whose best score is no higher.
                  minimum: 0
                  maximum: 255
                delay:
                  type: [integer, string]
                  x-kind: count
                  description: "The misses and prefetch hits that pass before a prefetch counts as complete: about the
                    number of lines in flight."
                  minimum: 0
                  maximum: 63
                  x-unit: accesses
                page:
                  type: [integer, string]
                  x-kind: size
                  description: No prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 1073741824
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            spp:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: prefetcher
              properties:
                signature_entries:
                  type: [integer, string]
                  x-kind: count
                  description: The pages that the signature table follows.
                  minimum: 1
                  maximum: 65536
                  x-power-of-two: true
                signature_ways:
                  type: [integer, string]
                  x-kind: count
                  description: Its associativity, up to its size.
                  minimum: 1
                  maximum: 1024
                  x-power-of-two: true
                pattern_entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the pattern table. An entry counts four deltas.
                  minimum: 2
                  maximum: 4096
                  x-power-of-two: true
                filter_entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the prefetch filter.
                  minimum: 2
                  maximum: 65536
                  x-power-of-two: true
                threshold:
                  type: [integer, string]
                  x-kind: count
                  description: The least path confidence of a prefetch.
                  minimum: 1
                  maximum: 100
                  x-unit: per cent
                depth:
                  type: [integer, string]
                  x-kind: count
                  description: The most steps of lookahead.
                  minimum: 1
                  maximum: 64
                page:
                  type: [integer, string]
                  x-kind: size
                  description: No delta and no prefetch crosses a boundary of this size.
                  minimum: 4096
                  maximum: 65536
                  x-power-of-two: true
                  x-unit: bytes
              additionalProperties: false
            srrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: [integer, string]
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: [integer, string]
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: [integer, string]
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
        unified:
          type: string
          x-kind: choice
          description: The first level that instructions share with data. With `l1`, they come from `l1d`;
            with `none`, through `l2i`.
          enum: [l2, l1, none]
        itlb:
          type: [object, string]
          x-kind: group
          description: Instruction TLB.
          properties:
            entries:
              type: [integer, string, "null"]
              x-kind: count
              description: Pages held. With none, it always hits.
              minimum: 1
              maximum: 1048576
            ways:
              type: [integer, string]
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            page:
              type: [integer, string]
              x-kind: size
              description: Size of a page.
              minimum: 8
              maximum: 1073741824
              x-power-of-two: true
              x-unit: bytes
            miss_latency:
              type: [integer, string]
              x-kind: count
              description: Time of a page walk, which overlaps the cache access.
              minimum: 1
              maximum: 10000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            srrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: [integer, string]
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: [integer, string]
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: [integer, string]
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
        dtlb:
          type: [object, string]
          x-kind: group
          description: Data TLB.
          properties:
            entries:
              type: [integer, string, "null"]
              x-kind: count
              description: Pages held. With none, it always hits.
              minimum: 1
              maximum: 1048576
            ways:
              type: [integer, string]
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            page:
              type: [integer, string]
              x-kind: size
              description: Size of a page.
              minimum: 8
              maximum: 1073741824
              x-power-of-two: true
              x-unit: bytes
            miss_latency:
              type: [integer, string]
              x-kind: count
              description: Time of a page walk, which overlaps the cache access.
              minimum: 1
              maximum: 10000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            srrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: [integer, string]
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: [integer, string]
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: [integer, string]
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
        stlb:
          type: [object, string]
          x-kind: group
          description: Second-level TLB, which instructions and data share.
          properties:
            entries:
              type: [integer, string, "null"]
              x-kind: count
              description: Pages held. With none, it is left out.
              minimum: 1
              maximum: 1048576
            ways:
              type: [integer, string]
              x-kind: count
              description: Associativity.
              minimum: 1
              maximum: 1024
            page:
              type: [integer, string, "null"]
              x-kind: size
              description: Size of a page. With none, that of `dtlb`.
              minimum: 8
              maximum: 1073741824
              x-power-of-two: true
              x-unit: bytes
            latency:
              type: [integer, string]
              x-kind: count
              description: Time of a translation that misses the first level and hits here.
              minimum: 1
              maximum: 10000
              x-unit: cycles
            miss_latency:
              type: [integer, string, "null"]
              x-kind: count
              description: Time of one that misses here too. With none, the first level's `miss_latency`.
              minimum: 1
              maximum: 10000
              x-unit: cycles
            replacement:
              x-kind: choice
              description: Which entry of a full set is evicted. `lru` evicts the least recently used. `fifo`
                evicts the oldest. `random` evicts any. `srrip` is static re-reference interval
                prediction, which resists scans. `drrip` is dynamic RRIP, which also resists
                thrashing. `ship` is signature-based hit prediction, which learns whose lines are
                never reused.
              x-module: true
              anyOf:
                - type: string
                  enum: [lru, fifo, random, srrip, drrip, ship]
                - type: string
                  pattern: ^sha256:[0-9a-f]{64}$
            parameters:
              type: object
              x-kind: map
              description: Named numbers for a module of your own.
              additionalProperties:
                type: string
            srrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                insertion:
                  type: string
                  x-kind: choice
                  description: A new line enters one below the highest value (long), or at it (distant).
                  enum: [long, distant]
              additionalProperties: false
            drrip:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                leaders:
                  type: [integer, string]
                  x-kind: count
                  description: The leader sets of each policy in the duel, up to an eighth of all sets.
                  minimum: 1
                  maximum: 4096
                  x-power-of-two: true
                  x-unit: sets
                selector_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of the policy selector (PSEL).
                  minimum: 1
                  maximum: 20
                  x-unit: bits
                throttle:
                  type: [integer, string]
                  x-kind: count
                  description: Under BRRIP, one line in this many enters as under SRRIP.
                  minimum: 1
                  maximum: 65536
              additionalProperties: false
            ship:
              type: [object, string]
              x-kind: group
              description: This part's own options, while it is chosen.
              x-chosen-by: replacement
              properties:
                bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of a line's re-reference prediction value.
                  minimum: 1
                  maximum: 8
                  x-unit: bits
                promotion:
                  type: string
                  x-kind: choice
                  description: A hit sets that value to zero (hit), or lowers it by one (frequency).
                  enum: [hit, frequency]
                signature:
                  type: string
                  x-kind: choice
                  description: Lines are grouped by the instruction that missed (SHiP-PC), or by their region of 16 KB
                    (SHiP-Mem).
                  enum: [pc, memory]
                entries:
                  type: [integer, string]
                  x-kind: count
                  description: Size of the signature history counter table (SHCT).
                  minimum: 2
                  maximum: 1048576
                  x-power-of-two: true
                counter_bits:
                  type: [integer, string]
                  x-kind: count
                  description: Width of its counters.
                  minimum: 1
                  maximum: 7
                  x-unit: bits
                sampled_sets:
                  type: [integer, string]
                  x-kind: count
                  description: Only this many sets train the table (SHiP-S). With 0, all do.
                  minimum: 0
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: sets
              additionalProperties: false
          additionalProperties: false
        memory:
          type: [object, string]
          x-kind: group
          description: Main memory.
          properties:
            latency:
              type: [integer, string]
              x-kind: count
              description: Time of an access that misses every cache, up to its first transfer. Under `dram`, that
                of a row hit.
              minimum: 1
              maximum: 10000
              x-unit: cycles
            transfer_latency:
              type: [integer, string]
              x-kind: count
              description: Time of each further transfer of the line.
              minimum: 0
              maximum: 1000
              x-unit: cycles
            bus_width:
              type: [integer, string]
              x-kind: size
              description: Bytes in one transfer.
              minimum: 1
              maximum: 4096
              x-unit: bytes
            contention:
              type: boolean
              x-kind: flag
              description: The bus carries one line at a time, write-backs and prefetches included.
            queue:
              type: [integer, string]
              x-kind: count
              description: Reads and writes that can wait for a bus or a bank. More hold back their cause.
              minimum: 1
              maximum: 4096
              x-unit: lines
            model:
              type: string
              x-kind: choice
              description: One latency and one bus (fixed), or channels, banks and open rows (dram).
              enum: [fixed, dram]
            dram:
              type: [object, string]
              x-kind: group
              description: The organisation and timings of DRAM, in the core's cycles.
              x-chosen-by: model
              properties:
                channels:
                  type: [integer, string]
                  x-kind: count
                  description: Channels, each with its own bus and banks. Consecutive lines alternate among them.
                  minimum: 1
                  maximum: 16
                banks:
                  type: [integer, string]
                  x-kind: count
                  description: Banks in a channel, over all its ranks and bank groups.
                  minimum: 1
                  maximum: 64
                  x-power-of-two: true
                row_size:
                  type: [integer, string]
                  x-kind: size
                  description: Size of a row, which stays open until its bank needs another.
                  minimum: 8
                  maximum: 1048576
                  x-power-of-two: true
                  x-unit: bytes
                t_rcd:
                  type: [integer, string]
                  x-kind: count
                  description: "tRCD: from activating a row until it can be read or written."
                  minimum: 1
                  maximum: 10000
                  x-unit: cycles
                t_rp:
                  type: [integer, string]
                  x-kind: count
                  description: "tRP: time to precharge a bank, which closes its row."
                  minimum: 1
                  maximum: 10000
                  x-unit: cycles
                t_ras:
                  type: [integer, string]
                  x-kind: count
                  description: "tRAS: the least time for which a row stays open."
                  minimum: 1
                  maximum: 10000
                  x-unit: cycles
              additionalProperties: false
            page_placement:
              type: string
              x-kind: choice
              description: The caches below the first level find a page's sets by its virtual address
                (contiguous), or as if it had a random physical frame (random).
              enum: [contiguous, random]
          additionalProperties: false
        quirks:
          type: string
          x-kind: choice
          description: Reproduce sim-outorder's departures from real hardware, to agree with its numbers.
          enum: [none, simplescalar]
      additionalProperties: false
    PolicyRequest:
      x-kind: variant
      description: "How to simulate: a policy's name, or an object with `name` and its options."
      anyOf:
        - type: string
          enum:
            [
              functional,
              cache,
              detailed,
              autoregressive,
              b2sim,
              periodic,
              smarts,
              simpoint,
              beers,
              expert,
              plan,
              auto
            ]
        - type: object
          description: Fast-forwards through the program and counts its instructions, nothing more.
          properties:
            name:
              const: functional
          additionalProperties: false
        - type: object
          description: Exact miss rates of caches, TLBs and the branch predictor along the right path. No CPI.
          properties:
            name:
              const: cache
          additionalProperties: false
        - type: object
          description: Simulates every instruction in the pipeline. Exact, slow, and the reference for all
            other policies.
          properties:
            name:
              const: detailed
            unit:
              type: [integer, string, "null"]
              x-kind: count
              description: Give a sample for every unit of this length, up to 100,000 of them. With none, there
                are at most 2,048.
              minimum: 10
              maximum: 1000000000000
              x-unit: instructions
            trace_length:
              type: [integer, string, "null"]
              x-kind: count
              description: Write the pipeline of so many as the file `pipeline.kanata`, for the Konata viewer.
              minimum: 1
              maximum: 100000
              x-unit: instructions
            trace_start:
              type: [integer, string]
              x-kind: count
              description: Where in the region that trace starts.
              minimum: 0
              x-unit: instructions
              x-default: 0
          additionalProperties: false
        - type: object
          description: "Samples in one pass: an autoregressive model predicts how much CPI will vary in each
            interval, and so how many units it needs. Gives a confidence interval."
          properties:
            name:
              const: autoregressive
            mode:
              type: string
              x-kind: choice
              description: "`fixed` is the paper's mode 1. `variable` is its mode 2, which also predicts the
                length of each interval."
              enum: [fixed, variable]
              x-default: fixed
            tolerance:
              type: [number, string]
              x-kind: number
              description: Relative error wanted of each interval's CPI. budget.error takes its place.
              minimum: 0.0001
              maximum: 0.5
              x-default: 0.03
            order:
              type: [integer, string]
              x-kind: count
              description: How far back a prediction looks, and how many intervals are sampled without one.
              minimum: 1
              maximum: 100
              x-unit: intervals
              x-default: 20
            interactions:
              type: boolean
              x-kind: flag
              description: Add the products of pairs of past values to the model.
              x-default: true
            ridge:
              type: [number, string]
              x-kind: number
              description: Penalty on the coefficients of those products, in typical observations.
              minimum: 0.000001
              maximum: 1000000
              x-default: 1
            floor:
              type: [number, string]
              x-kind: number
              description: A predicted variation is at least this share of the mean of those seen.
              minimum: 0
              maximum: 1
              x-default: 0.25
            history:
              type: [integer, string]
              x-kind: count
              description: The model is fitted to this many of the latest.
              minimum: 1
              maximum: 400
              x-unit: intervals
              x-default: 100
            interval:
              type: [integer, string]
              x-kind: count
              description: Length of an interval at the start of the run.
              minimum: 1000
              maximum: 1000000000000
              x-unit: instructions
              x-default: 1000000
            intervals:
              type: [integer, string]
              x-kind: count
              description: That length doubles whenever the run so far holds this many of it.
              minimum: 2
              maximum: 10000
              x-default: 100
            range:
              type: [number, string]
              x-kind: number
              description: "For `variable`: a predicted length stays within this factor of the fixed one."
              minimum: 1
              maximum: 100
              x-default: 4
            initial_share:
              type: [number, string]
              x-kind: number
              description: Share that is measured of each interval before predictions begin.
              minimum: 0
              maximum: 1
              x-default: 0.001
            fewest:
              type: [integer, string]
              x-kind: count
              description: Smallest sample of an interval.
              minimum: 2
              maximum: 100000
              x-unit: units
              x-default: 30
            most:
              type: [integer, string]
              x-kind: count
              description: Largest sample of an interval.
              minimum: 2
              maximum: 100000
              x-unit: units
              x-default: 10000
            detail_share:
              type: [number, string]
              x-kind: number
              description: Largest share of an interval that runs in detail, unless budget.error asks for more.
              minimum: 0.0001
              maximum: 1
              x-default: 0.1
            opening:
              type: [integer, string]
              x-kind: count
              description: The start of the run is measured whole, so that a short program is exact.
              minimum: 1000
              maximum: 100000000
              x-unit: instructions
              x-default: 1000000
            unit:
              type: [integer, string]
              x-kind: count
              description: Length of a sampling unit.
              minimum: 100
              maximum: 1000000000
              x-unit: instructions
              x-default: 1000
            warming:
              type: [integer, string]
              x-kind: count
              description: Detailed warming before each unit, to fill the pipeline.
              minimum: 0
              maximum: 1000000000
              x-unit: instructions
              x-default: 2000
            warming_windows:
              type: [integer, string]
              x-kind: count
              description: Least detailed warming, in reorder buffers.
              minimum: 0
              maximum: 1000
              x-default: 8
            jitter:
              type: boolean
              x-kind: flag
              description: Give each unit a random place in its period. Otherwise an interval's units are evenly
                spaced, as in the paper.
              x-default: true
            bias:
              type: [number, string]
              x-kind: number
              description: Least relative allowance for bias, as in `smarts`.
              minimum: 0
              maximum: 0.5
              x-default: 0.001
            warmup:
              x-kind: variant
              description: How caches and predictors are warmed between samples. `full` counts the right path's
                misses exactly, and `adaptive` is faster on long runs.
              anyOf:
                - type: string
                  enum: [full, cold, stale, short, mse, mrrl, blrl, adaptive]
                - type: object
                  description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                    are those of the whole run."
                  properties:
                    name:
                      const: full
                  additionalProperties: false
                - type: object
                  description: Empties caches and predictors before each sample's detailed warming.
                  properties:
                    name:
                      const: cold
                  additionalProperties: false
                - type: object
                  description: Leaves caches and predictors as the previous sample left them.
                  properties:
                    name:
                      const: stale
                  additionalProperties: false
                - type: object
                  description: Keeps what the previous sample left, and warms for a fixed length.
                  properties:
                    name:
                      const: short
                    length:
                      type: [integer, string]
                      x-kind: count
                      description: Warm-up before each sample.
                      minimum: 0
                      maximum: 1000000000000
                      x-unit: instructions
                      x-default: 7000
                  additionalProperties: false
                - type: object
                  description: "Minimal subset evaluation: warms over as many unique references as will, with a given
                    probability, fill every cache."
                  properties:
                    name:
                      const: mse
                    probability:
                      type: [number, string]
                      x-kind: number
                      description: Probability that the warm-up fills each cache.
                      minimum: 0.5
                      maximum: 0.999999
                      x-default: 0.999
                    alpha:
                      type: [number, string]
                      x-kind: number
                      description: Share of a cache's sets that must be filled.
                      minimum: 0.001
                      maximum: 1
                      x-default: 1
                    beta:
                      type: [number, string]
                      x-kind: number
                      description: Share of a set's ways that must be filled.
                      minimum: 0.001
                      maximum: 1
                      x-default: 1
                    associative:
                      type: string
                      x-kind: choice
                      description: "For a cache of several ways: take each set's count as Poisson; multiply the
                        direct-mapped answer by the ways, as the paper does; or solve its exact
                        formula, where the cache is small enough."
                      enum: [poisson, shortcut, exact]
                      x-default: poisson
                    unique:
                      type: string
                      x-kind: choice
                      description: What counts as a unique reference. The paper counts words, but those of one line fill
                        only one place.
                      enum: [lines, words]
                      x-default: lines
                    sparse:
                      type: string
                      x-kind: choice
                      description: "Where a gap holds too few unique references: trim from its start what cannot matter to
                        the sample, or warm all of it, as the paper does."
                      enum: [trim, whole_gap]
                      x-default: trim
                    least:
                      type: [integer, string]
                      x-kind: count
                      description: Shortest warm-up, for the branch predictor, which the method does not size.
                      minimum: 0
                      maximum: 1000000000000
                      x-unit: instructions
                      x-default: 1000000
                    flush:
                      type: boolean
                      x-kind: flag
                      description: Empty the machine before a warm-up that leaves out part of its gap, as the paper does
                        to make its test harder.
                      x-default: false
                  additionalProperties: false
                - type: object
                  description: "Memory reference reuse latency: warms for a high percentile of the time between two
                    uses of a line."
                  properties:
                    name:
                      const: mrrl
                    percentile:
                      type: [number, string]
                      x-kind: number
                      description: Share of all reuses, in a sample and the gap before it, whose latency the warm-up must
                        reach.
                      minimum: 0.01
                      maximum: 1
                      x-default: 0.999
                    line:
                      type: [integer, string]
                      x-kind: size
                      description: Addresses within a line of this size count as one.
                      minimum: 8
                      maximum: 4096
                      x-power-of-two: true
                      x-unit: bytes
                      x-default: 64
                    resolution:
                      type: [integer, string]
                      x-kind: count
                      description: A latency may be overstated by this much. A finer profile takes longer.
                      minimum: 100
                      maximum: 1000000000
                      x-unit: instructions
                      x-default: 30000
                  additionalProperties: false
                - type: object
                  description: "Boundary line reuse latency: warms from where most of the lines that the sample uses
                    were last used."
                  properties:
                    name:
                      const: blrl
                    coverage:
                      type: [number, string]
                      x-kind: number
                      description: Share of the reuses that cross into a sample which its warm-up must reach.
                      minimum: 0.01
                      maximum: 1
                      x-default: 0.95
                    line:
                      type: [integer, string]
                      x-kind: size
                      description: Addresses within a line of this size count as one.
                      minimum: 8
                      maximum: 4096
                      x-power-of-two: true
                      x-unit: bytes
                      x-default: 64
                  additionalProperties: false
                - type: object
                  description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                    show to be needed. Large caches are warmed for longer, from a log of first
                    touches.
                  properties:
                    name:
                      const: adaptive
                  additionalProperties: false
          additionalProperties: false
        - type: object
          description: "B2Sim: times each basic block once in the pipeline, and then simulates only caches and
            predictors. For in-order cores. No interval."
          properties:
            name:
              const: b2sim
            model:
              type: string
              x-kind: choice
              description: "`block` times each block once and charges a miss its latency less the mean distance
                from load to use, as the paper does. `path` times it once for each path to it and
                each pattern of misses."
              enum: [path, block]
              x-default: path
            visits:
              type: [integer, string]
              x-kind: count
              description: "For `block`: the visit that counts if all so far had instruction misses."
              minimum: 1
              maximum: 1000
              x-default: 3
            overlap:
              type: boolean
              x-kind: flag
              description: "For `block`: a load that misses before the first use of an earlier miss shares its
                stall. Otherwise each is charged, as in the paper's sum."
              x-default: true
            context:
              type: [integer, string]
              x-kind: count
              description: "For `path`: how far back paths are told apart."
              minimum: 1
              maximum: 64
              x-unit: instructions
              x-default: 8
            lead_in:
              type: [integer, string]
              x-kind: count
              description: Detailed warming before a block is timed.
              minimum: 0
              maximum: 1024
              x-unit: instructions
              x-default: 64
            records:
              type: [integer, string]
              x-kind: count
              description: Size of the table of blocks. When it is full, it starts afresh.
              minimum: 1
              maximum: 10000000
              x-default: 1000000
            opening:
              type: [integer, string]
              x-kind: count
              description: The start of the run, where nearly every block is new, runs in detail.
              minimum: 0
              maximum: 100000000
              x-unit: instructions
              x-default: 100000
          additionalProperties: false
        - type: object
          description: Measures windows of a fixed length at a fixed period, after any warm-up method. No
            interval.
          properties:
            name:
              const: periodic
            window:
              type: [integer, string]
              x-kind: count
              description: Length of a sample. A short program or the budget may shorten it.
              minimum: 1
              maximum: 1000000000000
              x-unit: instructions
              x-default: 1000000
            samples:
              type: [integer, string]
              x-kind: count
              description: Windows to spread over the run. A short program or the budget may change it.
              minimum: 1
              maximum: 100000
              x-unit: windows
              x-default: 50
            period:
              type: [integer, string, "null"]
              x-kind: count
              description: From one window to the next, instead of `samples`.
              minimum: 1
              maximum: 1000000000000000
              x-unit: instructions
            offset:
              type: [number, string]
              x-kind: number
              description: "Where a window lies in its period: 0 is the start, and 1 the end, as in the paper."
              minimum: 0
              maximum: 1
              x-default: 0.5
            warmup:
              x-kind: variant
              description: "How caches and predictors are warmed before each sample: a name, or an object with the
                method's options."
              anyOf:
                - type: string
                  enum: [full, cold, stale, short, mse, mrrl, blrl, adaptive]
                - type: object
                  description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                    are those of the whole run."
                  properties:
                    name:
                      const: full
                  additionalProperties: false
                - type: object
                  description: Empties caches and predictors before each sample's detailed warming.
                  properties:
                    name:
                      const: cold
                  additionalProperties: false
                - type: object
                  description: Leaves caches and predictors as the previous sample left them.
                  properties:
                    name:
                      const: stale
                  additionalProperties: false
                - type: object
                  description: Keeps what the previous sample left, and warms for a fixed length.
                  properties:
                    name:
                      const: short
                    length:
                      type: [integer, string]
                      x-kind: count
                      description: Warm-up before each sample.
                      minimum: 0
                      maximum: 1000000000000
                      x-unit: instructions
                      x-default: 7000
                  additionalProperties: false
                - type: object
                  description: "Minimal subset evaluation: warms over as many unique references as will, with a given
                    probability, fill every cache."
                  properties:
                    name:
                      const: mse
                    probability:
                      type: [number, string]
                      x-kind: number
                      description: Probability that the warm-up fills each cache.
                      minimum: 0.5
                      maximum: 0.999999
                      x-default: 0.999
                    alpha:
                      type: [number, string]
                      x-kind: number
                      description: Share of a cache's sets that must be filled.
                      minimum: 0.001
                      maximum: 1
                      x-default: 1
                    beta:
                      type: [number, string]
                      x-kind: number
                      description: Share of a set's ways that must be filled.
                      minimum: 0.001
                      maximum: 1
                      x-default: 1
                    associative:
                      type: string
                      x-kind: choice
                      description: "For a cache of several ways: take each set's count as Poisson; multiply the
                        direct-mapped answer by the ways, as the paper does; or solve its exact
                        formula, where the cache is small enough."
                      enum: [poisson, shortcut, exact]
                      x-default: poisson
                    unique:
                      type: string
                      x-kind: choice
                      description: What counts as a unique reference. The paper counts words, but those of one line fill
                        only one place.
                      enum: [lines, words]
                      x-default: lines
                    sparse:
                      type: string
                      x-kind: choice
                      description: "Where a gap holds too few unique references: trim from its start what cannot matter to
                        the sample, or warm all of it, as the paper does."
                      enum: [trim, whole_gap]
                      x-default: trim
                    least:
                      type: [integer, string]
                      x-kind: count
                      description: Shortest warm-up, for the branch predictor, which the method does not size.
                      minimum: 0
                      maximum: 1000000000000
                      x-unit: instructions
                      x-default: 1000000
                    flush:
                      type: boolean
                      x-kind: flag
                      description: Empty the machine before a warm-up that leaves out part of its gap, as the paper does
                        to make its test harder.
                      x-default: false
                  additionalProperties: false
                - type: object
                  description: "Memory reference reuse latency: warms for a high percentile of the time between two
                    uses of a line."
                  properties:
                    name:
                      const: mrrl
                    percentile:
                      type: [number, string]
                      x-kind: number
                      description: Share of all reuses, in a sample and the gap before it, whose latency the warm-up must
                        reach.
                      minimum: 0.01
                      maximum: 1
                      x-default: 0.999
                    line:
                      type: [integer, string]
                      x-kind: size
                      description: Addresses within a line of this size count as one.
                      minimum: 8
                      maximum: 4096
                      x-power-of-two: true
                      x-unit: bytes
                      x-default: 64
                    resolution:
                      type: [integer, string]
                      x-kind: count
                      description: A latency may be overstated by this much. A finer profile takes longer.
                      minimum: 100
                      maximum: 1000000000
                      x-unit: instructions
                      x-default: 30000
                  additionalProperties: false
                - type: object
                  description: "Boundary line reuse latency: warms from where most of the lines that the sample uses
                    were last used."
                  properties:
                    name:
                      const: blrl
                    coverage:
                      type: [number, string]
                      x-kind: number
                      description: Share of the reuses that cross into a sample which its warm-up must reach.
                      minimum: 0.01
                      maximum: 1
                      x-default: 0.95
                    line:
                      type: [integer, string]
                      x-kind: size
                      description: Addresses within a line of this size count as one.
                      minimum: 8
                      maximum: 4096
                      x-power-of-two: true
                      x-unit: bytes
                      x-default: 64
                  additionalProperties: false
                - type: object
                  description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                    show to be needed. Large caches are warmed for longer, from a log of first
                    touches.
                  properties:
                    name:
                      const: adaptive
                  additionalProperties: false
            lead_in:
              type: [integer, string]
              x-kind: count
              description: Detailed warming before each sample. Unless it is 0, it is at least 8 times the reorder
                buffer's size.
              minimum: 0
              maximum: 1000000000
              x-unit: instructions
              x-default: 2000
            checkpoint_space:
              type: [integer, string]
              x-kind: size
              description: Room for a long run's checkpoints, from which further machines run only the samples. If
                they take more they are not kept, and with 0 none are made.
              minimum: 0
              maximum: 1099511627776
              x-unit: bytes
              x-default: 1073741824
          additionalProperties: false
        - type: object
          description: "SMARTS: measures many small units spread over the run, keeps caches and predictors
            warm in between, and gives a confidence interval. It aims at 3% unless the budget says
            otherwise."
          properties:
            name:
              const: smarts
            unit:
              type: [integer, string]
              x-kind: count
              description: Length of a measured unit.
              minimum: 10
              maximum: 1000000000
              x-unit: instructions
              x-default: 1000
            warming:
              type: [integer, string]
              x-kind: count
              description: Detailed warming before each unit.
              minimum: 0
              maximum: 1000000000
              x-unit: instructions
              x-default: 2000
            warming_windows:
              type: [integer, string]
              x-kind: count
              description: Detailed warming is at least this many times the reorder buffer's size.
              minimum: 0
              maximum: 1000
              x-default: 8
            samples:
              type: [integer, string]
              x-kind: count
              description: Size of the first sample. A short program or the budget may change it.
              minimum: 30
              maximum: 1000000
              x-unit: units
              x-default: 10000
            passes:
              type: [integer, string]
              x-kind: count
              description: Most sampling passes.
              minimum: 1
              maximum: 100
              x-default: 4
            jitter:
              type: boolean
              x-kind: flag
              description: Place each unit at random within its period, so that no loop can alias with the period.
                Otherwise one random offset serves all periods, as in the paper.
              x-default: true
            bias:
              type: [number, string]
              x-kind: number
              description: Least relative allowance in the interval for what warming cannot reproduce.
              minimum: 0
              maximum: 0.5
              x-default: 0.001
            warmup:
              x-kind: variant
              description: How caches and predictors are warmed between samples. `full` counts the right path's
                misses exactly, and `adaptive` is faster on long runs.
              anyOf:
                - type: string
                  enum: [full, cold, stale, short, mse, mrrl, blrl, adaptive]
                - type: object
                  description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                    are those of the whole run."
                  properties:
                    name:
                      const: full
                  additionalProperties: false
                - type: object
                  description: Empties caches and predictors before each sample's detailed warming.
                  properties:
                    name:
                      const: cold
                  additionalProperties: false
                - type: object
                  description: Leaves caches and predictors as the previous sample left them.
                  properties:
                    name:
                      const: stale
                  additionalProperties: false
                - type: object
                  description: Keeps what the previous sample left, and warms for a fixed length.
                  properties:
                    name:
                      const: short
                    length:
                      type: [integer, string]
                      x-kind: count
                      description: Warm-up before each sample.
                      minimum: 0
                      maximum: 1000000000000
                      x-unit: instructions
                      x-default: 7000
                  additionalProperties: false
                - type: object
                  description: "Minimal subset evaluation: warms over as many unique references as will, with a given
                    probability, fill every cache."
                  properties:
                    name:
                      const: mse
                    probability:
                      type: [number, string]
                      x-kind: number
                      description: Probability that the warm-up fills each cache.
                      minimum: 0.5
                      maximum: 0.999999
                      x-default: 0.999
                    alpha:
                      type: [number, string]
                      x-kind: number
                      description: Share of a cache's sets that must be filled.
                      minimum: 0.001
                      maximum: 1
                      x-default: 1
                    beta:
                      type: [number, string]
                      x-kind: number
                      description: Share of a set's ways that must be filled.
                      minimum: 0.001
                      maximum: 1
                      x-default: 1
                    associative:
                      type: string
                      x-kind: choice
                      description: "For a cache of several ways: take each set's count as Poisson; multiply the
                        direct-mapped answer by the ways, as the paper does; or solve its exact
                        formula, where the cache is small enough."
                      enum: [poisson, shortcut, exact]
                      x-default: poisson
                    unique:
                      type: string
                      x-kind: choice
                      description: What counts as a unique reference. The paper counts words, but those of one line fill
                        only one place.
                      enum: [lines, words]
                      x-default: lines
                    sparse:
                      type: string
                      x-kind: choice
                      description: "Where a gap holds too few unique references: trim from its start what cannot matter to
                        the sample, or warm all of it, as the paper does."
                      enum: [trim, whole_gap]
                      x-default: trim
                    least:
                      type: [integer, string]
                      x-kind: count
                      description: Shortest warm-up, for the branch predictor, which the method does not size.
                      minimum: 0
                      maximum: 1000000000000
                      x-unit: instructions
                      x-default: 1000000
                    flush:
                      type: boolean
                      x-kind: flag
                      description: Empty the machine before a warm-up that leaves out part of its gap, as the paper does
                        to make its test harder.
                      x-default: false
                  additionalProperties: false
                - type: object
                  description: "Memory reference reuse latency: warms for a high percentile of the time between two
                    uses of a line."
                  properties:
                    name:
                      const: mrrl
                    percentile:
                      type: [number, string]
                      x-kind: number
                      description: Share of all reuses, in a sample and the gap before it, whose latency the warm-up must
                        reach.
                      minimum: 0.01
                      maximum: 1
                      x-default: 0.999
                    line:
                      type: [integer, string]
                      x-kind: size
                      description: Addresses within a line of this size count as one.
                      minimum: 8
                      maximum: 4096
                      x-power-of-two: true
                      x-unit: bytes
                      x-default: 64
                    resolution:
                      type: [integer, string]
                      x-kind: count
                      description: A latency may be overstated by this much. A finer profile takes longer.
                      minimum: 100
                      maximum: 1000000000
                      x-unit: instructions
                      x-default: 30000
                  additionalProperties: false
                - type: object
                  description: "Boundary line reuse latency: warms from where most of the lines that the sample uses
                    were last used."
                  properties:
                    name:
                      const: blrl
                    coverage:
                      type: [number, string]
                      x-kind: number
                      description: Share of the reuses that cross into a sample which its warm-up must reach.
                      minimum: 0.01
                      maximum: 1
                      x-default: 0.95
                    line:
                      type: [integer, string]
                      x-kind: size
                      description: Addresses within a line of this size count as one.
                      minimum: 8
                      maximum: 4096
                      x-power-of-two: true
                      x-unit: bytes
                      x-default: 64
                  additionalProperties: false
                - type: object
                  description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                    show to be needed. Large caches are warmed for longer, from a log of first
                    touches.
                  properties:
                    name:
                      const: adaptive
                  additionalProperties: false
          additionalProperties: false
        - type: object
          description: "SimPoint: clusters equal intervals by the code that they run, and measures one of each
            cluster. It reads and writes the SimPoint tool's files. No error bar."
          properties:
            name:
              const: simpoint
            interval:
              type: [integer, string, "null"]
              x-kind: count
              description: Length of an interval. With none it is 10M, or less to fit `intervals` and the budget.
              minimum: 1000
              maximum: 1000000000000
              x-unit: instructions
            intervals:
              type: [integer, string]
              x-kind: count
              description: Fewest intervals to cut the run into, unless `interval` is given.
              minimum: 1
              maximum: 10000
              x-default: 200
            dimensions:
              type: [integer, string]
              x-kind: count
              description: Block vectors are projected at random onto this many dimensions.
              minimum: 1
              maximum: 100
              x-default: 15
            clusters:
              type: [integer, string]
              x-kind: count
              description: Most clusters.
              minimum: 1
              maximum: 300
              x-default: 30
            seeds:
              type: [integer, string]
              x-kind: count
              description: Random starts of k-means for each number of clusters.
              minimum: 1
              maximum: 100
              x-default: 5
            iterations:
              type: [integer, string]
              x-kind: count
              description: Most iterations from each start.
              minimum: 1
              maximum: 10000
              x-default: 100
            bic:
              type: [number, string]
              x-kind: number
              description: Take the fewest clusters that reach this share of the range of BIC scores.
              minimum: 0
              maximum: 1
              x-default: 0.9
            warmup:
              x-kind: variant
              description: "How caches and predictors are warmed before each sample: a name, or an object with the
                method's options."
              anyOf:
                - type: string
                  enum: [full, cold, stale, short, mse, mrrl, blrl, adaptive]
                - type: object
                  description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                    are those of the whole run."
                  properties:
                    name:
                      const: full
                  additionalProperties: false
                - type: object
                  description: Empties caches and predictors before each sample's detailed warming.
                  properties:
                    name:
                      const: cold
                  additionalProperties: false
                - type: object
                  description: Leaves caches and predictors as the previous sample left them.
                  properties:
                    name:
                      const: stale
                  additionalProperties: false
                - type: object
                  description: Keeps what the previous sample left, and warms for a fixed length.
                  properties:
                    name:
                      const: short
                    length:
                      type: [integer, string]
                      x-kind: count
                      description: Warm-up before each sample.
                      minimum: 0
                      maximum: 1000000000000
                      x-unit: instructions
                      x-default: 7000
                  additionalProperties: false
                - type: object
                  description: "Minimal subset evaluation: warms over as many unique references as will, with a given
                    probability, fill every cache."
                  properties:
                    name:
                      const: mse
                    probability:
                      type: [number, string]
                      x-kind: number
                      description: Probability that the warm-up fills each cache.
                      minimum: 0.5
                      maximum: 0.999999
                      x-default: 0.999
                    alpha:
                      type: [number, string]
                      x-kind: number
                      description: Share of a cache's sets that must be filled.
                      minimum: 0.001
                      maximum: 1
                      x-default: 1
                    beta:
                      type: [number, string]
                      x-kind: number
                      description: Share of a set's ways that must be filled.
                      minimum: 0.001
                      maximum: 1
                      x-default: 1
                    associative:
                      type: string
                      x-kind: choice
                      description: "For a cache of several ways: take each set's count as Poisson; multiply the
                        direct-mapped answer by the ways, as the paper does; or solve its exact
                        formula, where the cache is small enough."
                      enum: [poisson, shortcut, exact]
                      x-default: poisson
                    unique:
                      type: string
                      x-kind: choice
                      description: What counts as a unique reference. The paper counts words, but those of one line fill
                        only one place.
                      enum: [lines, words]
                      x-default: lines
                    sparse:
                      type: string
                      x-kind: choice
                      description: "Where a gap holds too few unique references: trim from its start what cannot matter to
                        the sample, or warm all of it, as the paper does."
                      enum: [trim, whole_gap]
                      x-default: trim
                    least:
                      type: [integer, string]
                      x-kind: count
                      description: Shortest warm-up, for the branch predictor, which the method does not size.
                      minimum: 0
                      maximum: 1000000000000
                      x-unit: instructions
                      x-default: 1000000
                    flush:
                      type: boolean
                      x-kind: flag
                      description: Empty the machine before a warm-up that leaves out part of its gap, as the paper does
                        to make its test harder.
                      x-default: false
                  additionalProperties: false
                - type: object
                  description: "Memory reference reuse latency: warms for a high percentile of the time between two
                    uses of a line."
                  properties:
                    name:
                      const: mrrl
                    percentile:
                      type: [number, string]
                      x-kind: number
                      description: Share of all reuses, in a sample and the gap before it, whose latency the warm-up must
                        reach.
                      minimum: 0.01
                      maximum: 1
                      x-default: 0.999
                    line:
                      type: [integer, string]
                      x-kind: size
                      description: Addresses within a line of this size count as one.
                      minimum: 8
                      maximum: 4096
                      x-power-of-two: true
                      x-unit: bytes
                      x-default: 64
                    resolution:
                      type: [integer, string]
                      x-kind: count
                      description: A latency may be overstated by this much. A finer profile takes longer.
                      minimum: 100
                      maximum: 1000000000
                      x-unit: instructions
                      x-default: 30000
                  additionalProperties: false
                - type: object
                  description: "Boundary line reuse latency: warms from where most of the lines that the sample uses
                    were last used."
                  properties:
                    name:
                      const: blrl
                    coverage:
                      type: [number, string]
                      x-kind: number
                      description: Share of the reuses that cross into a sample which its warm-up must reach.
                      minimum: 0.01
                      maximum: 1
                      x-default: 0.95
                    line:
                      type: [integer, string]
                      x-kind: size
                      description: Addresses within a line of this size count as one.
                      minimum: 8
                      maximum: 4096
                      x-power-of-two: true
                      x-unit: bytes
                      x-default: 64
                  additionalProperties: false
                - type: object
                  description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                    show to be needed. Large caches are warmed for longer, from a log of first
                    touches.
                  properties:
                    name:
                      const: adaptive
                  additionalProperties: false
            lead_in:
              type: [integer, string]
              x-kind: count
              description: Detailed warming before each sample. Unless it is 0, it is at least 8 times the reorder
                buffer's size.
              minimum: 0
              maximum: 1000000000
              x-unit: instructions
              x-default: 2000
            checkpoint_space:
              type: [integer, string]
              x-kind: size
              description: Room for a long run's checkpoints, from which further machines run only the samples. If
                they take more they are not kept, and with 0 none are made.
              minimum: 0
              maximum: 1099511627776
              x-unit: bytes
              x-default: 1073741824
            export:
              type: boolean
              x-kind: flag
              description: Add simpoint.bb, simpoint.simpoints and simpoint.weights to the run's files.
              x-default: false
            simpoints:
              type: [string, "null"]
              x-kind: text
              description: The text of a .simpoints file, whose points are measured in place of our own. It needs
                `weights` and `interval`.
            weights:
              type: [string, "null"]
              x-kind: text
              description: The text of its .weights file.
          additionalProperties: false
        - type: object
          description: "BeeRS: finds regions from the reuse of basic blocks, clusters them, and shares one
            budget between a sample of each cluster and its detailed warm-up. No error bar."
          properties:
            name:
              const: beers
            share:
              type: [number, string]
              x-kind: number
              description: The budget, as a share of all instructions, unless budget.instructions is given.
              minimum: 0.000001
              maximum: 1
              x-default: 0.1
            reuse:
              type: [number, string]
              x-kind: number
              description: Share of all reuses of basic blocks that the threshold is chosen to hold.
              minimum: 0.01
              maximum: 1
              x-default: 0.996
            threshold:
              type: [integer, string, "null"]
              x-kind: count
              description: The reuse distance past which a region ends. With none, a pass finds it.
              minimum: 1
              maximum: 1000000000000
              x-unit: blocks
            region:
              type: [integer, string]
              x-kind: count
              description: Least length of a region in a long run.
              minimum: 0
              maximum: 1000000000000
              x-unit: instructions
              x-default: 10000000
            regions:
              type: [integer, string]
              x-kind: count
              description: In a shorter run, the least length leaves room for this many regions.
              minimum: 1
              maximum: 200000
              x-default: 200
            dimensions:
              type: [integer, string]
              x-kind: count
              description: Block vectors are projected at random onto this many dimensions.
              minimum: 1
              maximum: 100
              x-default: 15
            clustering:
              type: [object, string]
              x-kind: group
              description: How IDDCA groups the regions.
              properties:
                split:
                  type: [number, string]
                  x-kind: number
                  description: A region starts a cluster if all centroids are farther than this share of the distance
                    from the centre of all regions to the farthest.
                  minimum: 0.001
                  maximum: 2
                  x-default: 0.1
                merge:
                  type: [number, string]
                  x-kind: number
                  description: Two clusters merge if their centroids are nearer than this share of that distance.
                  minimum: 0
                  maximum: 2
                  x-default: 0.1
                step:
                  type: [number, string]
                  x-kind: number
                  description: Each new cluster makes the next harder to start by this share; likewise mergers.
                  minimum: 0.0005
                  maximum: 1
                  x-default: 0.001
                interleave:
                  type: [integer, string]
                  x-kind: count
                  description: Regions are taken in turn from this many parts of the run.
                  minimum: 1
                  maximum: 1000000
                  x-default: 10
              additionalProperties: false
            warmup:
              x-kind: variant
              description: "How caches and predictors are warmed before each sample: a name, or an object with the
                method's options."
              anyOf:
                - type: string
                  enum: [full, cold, stale, short, mse, mrrl, blrl, adaptive]
                - type: object
                  description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                    are those of the whole run."
                  properties:
                    name:
                      const: full
                  additionalProperties: false
                - type: object
                  description: Empties caches and predictors before each sample's detailed warming.
                  properties:
                    name:
                      const: cold
                  additionalProperties: false
                - type: object
                  description: Leaves caches and predictors as the previous sample left them.
                  properties:
                    name:
                      const: stale
                  additionalProperties: false
                - type: object
                  description: Keeps what the previous sample left, and warms for a fixed length.
                  properties:
                    name:
                      const: short
                    length:
                      type: [integer, string]
                      x-kind: count
                      description: Warm-up before each sample.
                      minimum: 0
                      maximum: 1000000000000
                      x-unit: instructions
                      x-default: 7000
                  additionalProperties: false
                - type: object
                  description: "Minimal subset evaluation: warms over as many unique references as will, with a given
                    probability, fill every cache."
                  properties:
                    name:
                      const: mse
                    probability:
                      type: [number, string]
                      x-kind: number
                      description: Probability that the warm-up fills each cache.
                      minimum: 0.5
                      maximum: 0.999999
                      x-default: 0.999
                    alpha:
                      type: [number, string]
                      x-kind: number
                      description: Share of a cache's sets that must be filled.
                      minimum: 0.001
                      maximum: 1
                      x-default: 1
                    beta:
                      type: [number, string]
                      x-kind: number
                      description: Share of a set's ways that must be filled.
                      minimum: 0.001
                      maximum: 1
                      x-default: 1
                    associative:
                      type: string
                      x-kind: choice
                      description: "For a cache of several ways: take each set's count as Poisson; multiply the
                        direct-mapped answer by the ways, as the paper does; or solve its exact
                        formula, where the cache is small enough."
                      enum: [poisson, shortcut, exact]
                      x-default: poisson
                    unique:
                      type: string
                      x-kind: choice
                      description: What counts as a unique reference. The paper counts words, but those of one line fill
                        only one place.
                      enum: [lines, words]
                      x-default: lines
                    sparse:
                      type: string
                      x-kind: choice
                      description: "Where a gap holds too few unique references: trim from its start what cannot matter to
                        the sample, or warm all of it, as the paper does."
                      enum: [trim, whole_gap]
                      x-default: trim
                    least:
                      type: [integer, string]
                      x-kind: count
                      description: Shortest warm-up, for the branch predictor, which the method does not size.
                      minimum: 0
                      maximum: 1000000000000
                      x-unit: instructions
                      x-default: 1000000
                    flush:
                      type: boolean
                      x-kind: flag
                      description: Empty the machine before a warm-up that leaves out part of its gap, as the paper does
                        to make its test harder.
                      x-default: false
                  additionalProperties: false
                - type: object
                  description: "Memory reference reuse latency: warms for a high percentile of the time between two
                    uses of a line."
                  properties:
                    name:
                      const: mrrl
                    percentile:
                      type: [number, string]
                      x-kind: number
                      description: Share of all reuses, in a sample and the gap before it, whose latency the warm-up must
                        reach.
                      minimum: 0.01
                      maximum: 1
                      x-default: 0.999
                    line:
                      type: [integer, string]
                      x-kind: size
                      description: Addresses within a line of this size count as one.
                      minimum: 8
                      maximum: 4096
                      x-power-of-two: true
                      x-unit: bytes
                      x-default: 64
                    resolution:
                      type: [integer, string]
                      x-kind: count
                      description: A latency may be overstated by this much. A finer profile takes longer.
                      minimum: 100
                      maximum: 1000000000
                      x-unit: instructions
                      x-default: 30000
                  additionalProperties: false
                - type: object
                  description: "Boundary line reuse latency: warms from where most of the lines that the sample uses
                    were last used."
                  properties:
                    name:
                      const: blrl
                    coverage:
                      type: [number, string]
                      x-kind: number
                      description: Share of the reuses that cross into a sample which its warm-up must reach.
                      minimum: 0.01
                      maximum: 1
                      x-default: 0.95
                    line:
                      type: [integer, string]
                      x-kind: size
                      description: Addresses within a line of this size count as one.
                      minimum: 8
                      maximum: 4096
                      x-power-of-two: true
                      x-unit: bytes
                      x-default: 64
                  additionalProperties: false
                - type: object
                  description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                    show to be needed. Large caches are warmed for longer, from a log of first
                    touches.
                  properties:
                    name:
                      const: adaptive
                  additionalProperties: false
            checkpoint_space:
              type: [integer, string]
              x-kind: size
              description: Room for a long run's checkpoints, from which further machines run only the samples. If
                they take more they are not kept, and with 0 none are made.
              minimum: 0
              maximum: 1099511627776
              x-unit: bytes
              x-default: 1073741824
          additionalProperties: false
        - type: object
          description: "EXPERT: divides the code into subroutines and loops, and samples the instances of each
            by how much they vary."
          properties:
            name:
              const: expert
            mode:
              type: string
              x-kind: choice
              description: A fixed number of each section's instances, with checkpoints; a fixed rate; or a rate
                that follows the variation measured so far.
              enum: [checkpoints, rate, online]
              x-default: checkpoints
            scale:
              type: boolean
              x-kind: flag
              description: Shrink the instances' sizes for a short program or a small budget, and let no rate give
                fewer instances than the fixed number.
              x-default: true
            lower:
              type: [integer, string]
              x-kind: count
              description: A subroutine with fewer a call is folded into its callers. A chunk of a loop has at
                least as many.
              minimum: 100
              maximum: 1000000000000
              x-unit: instructions
              x-default: 50000
            upper:
              type: [integer, string]
              x-kind: count
              description: A subroutine with more a call is split by its loops that have more.
              minimum: 100
              maximum: 1000000000000
              x-unit: instructions
              x-default: 1000000
            longest:
              type: [integer, string]
              x-kind: count
              description: An instance that reaches this length is cut in two.
              minimum: 100
              maximum: 1000000000000
              x-unit: instructions
              x-default: 4000000
            shortest:
              type: [integer, string]
              x-kind: count
              description: A shorter instance is passed over.
              minimum: 0
              maximum: 1000000000000
              x-unit: instructions
              x-default: 5000
            prune:
              type: [number, string]
              x-kind: number
              description: The lightest sections are ignored, up to this share of all instructions.
              minimum: 0
              maximum: 0.5
              x-default: 0.005
            machines:
              type: [array, string]
              x-kind: list
              description: The presets on which variation is characterised.
              items:
                type: string
            training:
              type: [array, string]
              x-kind: list
              description: Training inputs, each as the program's arguments. They see the run's files, and may end
                in `< FILE` to read one as standard input.
              items:
                type: string
            training_sample:
              type: [integer, string]
              x-kind: count
              description: Most that are characterised of a section in a training input.
              minimum: 2
              maximum: 100000
              x-unit: instances
              x-default: 997
            own_sample:
              type: [integer, string]
              x-kind: count
              description: Likewise in the run itself, for a section without training.
              minimum: 2
              maximum: 100000
              x-unit: instances
              x-default: 31
            training_warmup:
              type: [integer, string]
              x-kind: count
              description: Warm-up before each instance that is characterised.
              minimum: 0
              maximum: 1000000000000
              x-unit: instructions
              x-default: 500000
            error:
              type: [number, string]
              x-kind: number
              description: "Tolerated relative error of one section: E in the fixed number (z V / E)^2."
              minimum: 0.0001
              maximum: 0.5
              x-default: 0.03
            confidence:
              type: [number, string]
              x-kind: number
              description: Confidence that gives z in the fixed number.
              minimum: 0.5
              maximum: 0.999999
              x-default: 0.99
            minimum:
              type: [integer, string]
              x-kind: count
              description: Least sample of a section.
              minimum: 1
              maximum: 1000000
              x-unit: instances
              x-default: 3
            maximum:
              type: [integer, string]
              x-kind: count
              description: Cap on the fixed number.
              minimum: 1
              maximum: 1000000
              x-unit: instances
              x-default: 127
            start:
              type: string
              x-kind: choice
              description: Which instance of each period is sampled.
              enum: [centre, first, last, random]
              x-default: centre
            checkpoint_space:
              type: [integer, string]
              x-kind: size
              description: Room for checkpoints. If they take more they are not kept, and with 0 every gap is
                warmed instead.
              minimum: 0
              maximum: 1073741824
              x-unit: bytes
              x-default: 1073741824
            rate_factor:
              type: [number, string]
              x-kind: number
              description: The factor a in the rate a V^2.
              minimum: 0.001
              maximum: 1000000
              x-default: 1
            rate_cap:
              type: [number, string]
              x-kind: number
              description: Highest rate of a section that has many instances.
              minimum: 0.000001
              maximum: 1
              x-default: 0.01
            many:
              type: [integer, string]
              x-kind: count
              description: A section with more has its rate capped.
              minimum: 0
              maximum: 1000000000000
              x-unit: instances
              x-default: 10000
            online_first:
              type: [integer, string]
              x-kind: count
              description: Online, this many of each section are measured in a row at first.
              minimum: 2
              maximum: 100000
              x-unit: instances
              x-default: 30
            warmup:
              x-kind: variant
              description: "How caches and predictors are warmed before each sample: a name, or an object with the
                method's options."
              anyOf:
                - type: string
                  enum: [full, cold, stale, short, mse, mrrl, blrl, adaptive]
                - type: object
                  description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                    are those of the whole run."
                  properties:
                    name:
                      const: full
                  additionalProperties: false
                - type: object
                  description: Empties caches and predictors before each sample's detailed warming.
                  properties:
                    name:
                      const: cold
                  additionalProperties: false
                - type: object
                  description: Leaves caches and predictors as the previous sample left them.
                  properties:
                    name:
                      const: stale
                  additionalProperties: false
                - type: object
                  description: Keeps what the previous sample left, and warms for a fixed length.
                  properties:
                    name:
                      const: short
                    length:
                      type: [integer, string]
                      x-kind: count
                      description: Warm-up before each sample.
                      minimum: 0
                      maximum: 1000000000000
                      x-unit: instructions
                      x-default: 7000
                  additionalProperties: false
                - type: object
                  description: "Minimal subset evaluation: warms over as many unique references as will, with a given
                    probability, fill every cache."
                  properties:
                    name:
                      const: mse
                    probability:
                      type: [number, string]
                      x-kind: number
                      description: Probability that the warm-up fills each cache.
                      minimum: 0.5
                      maximum: 0.999999
                      x-default: 0.999
                    alpha:
                      type: [number, string]
                      x-kind: number
                      description: Share of a cache's sets that must be filled.
                      minimum: 0.001
                      maximum: 1
                      x-default: 1
                    beta:
                      type: [number, string]
                      x-kind: number
                      description: Share of a set's ways that must be filled.
                      minimum: 0.001
                      maximum: 1
                      x-default: 1
                    associative:
                      type: string
                      x-kind: choice
                      description: "For a cache of several ways: take each set's count as Poisson; multiply the
                        direct-mapped answer by the ways, as the paper does; or solve its exact
                        formula, where the cache is small enough."
                      enum: [poisson, shortcut, exact]
                      x-default: poisson
                    unique:
                      type: string
                      x-kind: choice
                      description: What counts as a unique reference. The paper counts words, but those of one line fill
                        only one place.
                      enum: [lines, words]
                      x-default: lines
                    sparse:
                      type: string
                      x-kind: choice
                      description: "Where a gap holds too few unique references: trim from its start what cannot matter to
                        the sample, or warm all of it, as the paper does."
                      enum: [trim, whole_gap]
                      x-default: trim
                    least:
                      type: [integer, string]
                      x-kind: count
                      description: Shortest warm-up, for the branch predictor, which the method does not size.
                      minimum: 0
                      maximum: 1000000000000
                      x-unit: instructions
                      x-default: 1000000
                    flush:
                      type: boolean
                      x-kind: flag
                      description: Empty the machine before a warm-up that leaves out part of its gap, as the paper does
                        to make its test harder.
                      x-default: false
                  additionalProperties: false
                - type: object
                  description: "Memory reference reuse latency: warms for a high percentile of the time between two
                    uses of a line."
                  properties:
                    name:
                      const: mrrl
                    percentile:
                      type: [number, string]
                      x-kind: number
                      description: Share of all reuses, in a sample and the gap before it, whose latency the warm-up must
                        reach.
                      minimum: 0.01
                      maximum: 1
                      x-default: 0.999
                    line:
                      type: [integer, string]
                      x-kind: size
                      description: Addresses within a line of this size count as one.
                      minimum: 8
                      maximum: 4096
                      x-power-of-two: true
                      x-unit: bytes
                      x-default: 64
                    resolution:
                      type: [integer, string]
                      x-kind: count
                      description: A latency may be overstated by this much. A finer profile takes longer.
                      minimum: 100
                      maximum: 1000000000
                      x-unit: instructions
                      x-default: 30000
                  additionalProperties: false
                - type: object
                  description: "Boundary line reuse latency: warms from where most of the lines that the sample uses
                    were last used."
                  properties:
                    name:
                      const: blrl
                    coverage:
                      type: [number, string]
                      x-kind: number
                      description: Share of the reuses that cross into a sample which its warm-up must reach.
                      minimum: 0.01
                      maximum: 1
                      x-default: 0.95
                    line:
                      type: [integer, string]
                      x-kind: size
                      description: Addresses within a line of this size count as one.
                      minimum: 8
                      maximum: 4096
                      x-power-of-two: true
                      x-unit: bytes
                      x-default: 64
                  additionalProperties: false
                - type: object
                  description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                    show to be needed. Large caches are warmed for longer, from a log of first
                    touches.
                  properties:
                    name:
                      const: adaptive
                  additionalProperties: false
            lead_in:
              type: [integer, string]
              x-kind: count
              description: Detailed warming before each sample. Unless it is 0, it is at least 8 times the reorder
                buffer's size.
              minimum: 0
              maximum: 1000000000
              x-unit: instructions
              x-default: 2000
          additionalProperties: false
        - type: object
          description: Measures a list of samples of your own, with their weights and strata, after any
            warm-up method. Gives a confidence interval.
          properties:
            name:
              const: plan
            samples:
              type: [string, "null"]
              x-kind: text
              description: "The text of a table with a line for each sample: its start, length, weight and
                stratum."
            warmup:
              x-kind: variant
              description: "How caches and predictors are warmed before each sample: a name, or an object with the
                method's options."
              anyOf:
                - type: string
                  enum: [full, cold, stale, short, mse, mrrl, blrl, adaptive]
                - type: object
                  description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                    are those of the whole run."
                  properties:
                    name:
                      const: full
                  additionalProperties: false
                - type: object
                  description: Empties caches and predictors before each sample's detailed warming.
                  properties:
                    name:
                      const: cold
                  additionalProperties: false
                - type: object
                  description: Leaves caches and predictors as the previous sample left them.
                  properties:
                    name:
                      const: stale
                  additionalProperties: false
                - type: object
                  description: Keeps what the previous sample left, and warms for a fixed length.
                  properties:
                    name:
                      const: short
                    length:
                      type: [integer, string]
                      x-kind: count
                      description: Warm-up before each sample.
                      minimum: 0
                      maximum: 1000000000000
                      x-unit: instructions
                      x-default: 7000
                  additionalProperties: false
                - type: object
                  description: "Minimal subset evaluation: warms over as many unique references as will, with a given
                    probability, fill every cache."
                  properties:
                    name:
                      const: mse
                    probability:
                      type: [number, string]
                      x-kind: number
                      description: Probability that the warm-up fills each cache.
                      minimum: 0.5
                      maximum: 0.999999
                      x-default: 0.999
                    alpha:
                      type: [number, string]
                      x-kind: number
                      description: Share of a cache's sets that must be filled.
                      minimum: 0.001
                      maximum: 1
                      x-default: 1
                    beta:
                      type: [number, string]
                      x-kind: number
                      description: Share of a set's ways that must be filled.
                      minimum: 0.001
                      maximum: 1
                      x-default: 1
                    associative:
                      type: string
                      x-kind: choice
                      description: "For a cache of several ways: take each set's count as Poisson; multiply the
                        direct-mapped answer by the ways, as the paper does; or solve its exact
                        formula, where the cache is small enough."
                      enum: [poisson, shortcut, exact]
                      x-default: poisson
                    unique:
                      type: string
                      x-kind: choice
                      description: What counts as a unique reference. The paper counts words, but those of one line fill
                        only one place.
                      enum: [lines, words]
                      x-default: lines
                    sparse:
                      type: string
                      x-kind: choice
                      description: "Where a gap holds too few unique references: trim from its start what cannot matter to
                        the sample, or warm all of it, as the paper does."
                      enum: [trim, whole_gap]
                      x-default: trim
                    least:
                      type: [integer, string]
                      x-kind: count
                      description: Shortest warm-up, for the branch predictor, which the method does not size.
                      minimum: 0
                      maximum: 1000000000000
                      x-unit: instructions
                      x-default: 1000000
                    flush:
                      type: boolean
                      x-kind: flag
                      description: Empty the machine before a warm-up that leaves out part of its gap, as the paper does
                        to make its test harder.
                      x-default: false
                  additionalProperties: false
                - type: object
                  description: "Memory reference reuse latency: warms for a high percentile of the time between two
                    uses of a line."
                  properties:
                    name:
                      const: mrrl
                    percentile:
                      type: [number, string]
                      x-kind: number
                      description: Share of all reuses, in a sample and the gap before it, whose latency the warm-up must
                        reach.
                      minimum: 0.01
                      maximum: 1
                      x-default: 0.999
                    line:
                      type: [integer, string]
                      x-kind: size
                      description: Addresses within a line of this size count as one.
                      minimum: 8
                      maximum: 4096
                      x-power-of-two: true
                      x-unit: bytes
                      x-default: 64
                    resolution:
                      type: [integer, string]
                      x-kind: count
                      description: A latency may be overstated by this much. A finer profile takes longer.
                      minimum: 100
                      maximum: 1000000000
                      x-unit: instructions
                      x-default: 30000
                  additionalProperties: false
                - type: object
                  description: "Boundary line reuse latency: warms from where most of the lines that the sample uses
                    were last used."
                  properties:
                    name:
                      const: blrl
                    coverage:
                      type: [number, string]
                      x-kind: number
                      description: Share of the reuses that cross into a sample which its warm-up must reach.
                      minimum: 0.01
                      maximum: 1
                      x-default: 0.95
                    line:
                      type: [integer, string]
                      x-kind: size
                      description: Addresses within a line of this size count as one.
                      minimum: 8
                      maximum: 4096
                      x-power-of-two: true
                      x-unit: bytes
                      x-default: 64
                  additionalProperties: false
                - type: object
                  description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                    show to be needed. Large caches are warmed for longer, from a log of first
                    touches.
                  properties:
                    name:
                      const: adaptive
                  additionalProperties: false
            lead_in:
              type: [integer, string]
              x-kind: count
              description: Detailed warming before each sample. Unless it is 0, it is at least 8 times the reorder
                buffer's size.
              minimum: 0
              maximum: 1000000000
              x-unit: instructions
              x-default: 2000
            interval:
              type: boolean
              x-kind: flag
              description: Measure the samples' bias, and give an interval. Under a warm-up other than `full` and
                `adaptive`, that takes a second pass.
              x-default: true
            bias:
              type: [number, string]
              x-kind: number
              description: Least relative allowance in the interval for what warming cannot reproduce.
              minimum: 0
              maximum: 0.5
              x-default: 0.001
          additionalProperties: false
        - type: object
          description: Samples in one pass, fits the samples' cycles to the events that warming counts, and
            measures its own bias. It has nothing to tune, and aims at 1% unless the budget says
            otherwise.
          properties:
            name:
              const: auto
            library:
              type: boolean
              x-kind: flag
              description: Sample from a checkpoint library of live-points. The first run builds it, and runs on
                other machines then skip the program.
              x-default: false
            warmup:
              x-kind: variant
              description: How caches and predictors are warmed between samples. `full` counts the right path's
                misses exactly, and `adaptive` is faster on long runs.
              anyOf:
                - type: string
                  enum: [full, adaptive]
                - type: object
                  description: "Functional warming: keeps caches and predictors warm all the time, so that miss rates
                    are those of the whole run."
                  properties:
                    name:
                      const: full
                  additionalProperties: false
                - type: object
                  description: Fast-forwards long gaps, and warms before each sample for as long as audits in the run
                    show to be needed. Large caches are warmed for longer, from a log of first
                    touches.
                  properties:
                    name:
                      const: adaptive
                  additionalProperties: false
          additionalProperties: false
    BudgetRequest:
      type: [object, string]
      x-kind: group
      description: What the run may spend, and the accuracy wanted.
      properties:
        instructions:
          type: [integer, string, "null"]
          x-kind: count
          description: Cap on what is simulated in detail, over all passes and with detailed warm-up. Given
            alone, it is spent for accuracy.
          minimum: 1
          x-unit: instructions
        error:
          type: [number, string, "null"]
          x-kind: number
          description: Relative half-width wanted of the CPI's interval, such as 0.01 or 1%. The cap wins
            where the two conflict.
          minimum: 0.0001
          maximum: 0.5
        confidence:
          type: [number, string]
          x-kind: number
          description: Probability that the interval holds the detailed CPI.
          minimum: 0.5
          maximum: 0.999999
          x-default: 0.997
        seconds:
          type: [number, string, "null"]
          x-kind: number
          description: Wall time after which the run stops, and reports the part that it has covered.
          minimum: 0.001
          maximum: 1000000000
          x-unit: seconds
      additionalProperties: false
    RegionRequest:
      type: [object, string]
      x-kind: group
      description: The part of the program that is measured.
      properties:
        skip:
          type: [integer, string]
          x-kind: count
          description: Run this much before measuring.
          minimum: 0
          x-unit: instructions
          x-default: 0
        length:
          type: [integer, string, "null"]
          x-kind: count
          description: Measure this much, then end the run. With none, measure to the program's end.
          minimum: 1
          x-unit: instructions
        warm:
          type: boolean
          x-kind: flag
          description: The skipped part warms caches, TLBs and predictors.
          x-default: false
        function:
          type: [string, "null"]
          x-kind: text
          description: Measure only the calls of this function, with its callees. `skip` and `length` then
            count the instructions inside.
        marks:
          type: boolean
          x-kind: flag
          description: Likewise, measure only between the marks of `axpsim.h`.
          x-default: false
      additionalProperties: false
    Limits:
      type: object
      properties:
        binary:
          type: [integer, string]
          x-kind: size
          description: Size of a program.
          default: 268435456
          minimum: 1
          x-unit: bytes
        inputs:
          type: [integer, string]
          x-kind: size
          description: Size of all inputs of one experiment, unpacked.
          default: 2147483648
          minimum: 0
          x-unit: bytes
        input_files:
          type: [integer, string]
          x-kind: count
          description: Input files of one experiment.
          default: 10000
          minimum: 0
          x-unit: files
        json:
          type: [integer, string]
          x-kind: size
          description: Size of a definition or a configuration file.
          default: 1048576
          minimum: 1024
          x-unit: bytes
        json_depth:
          type: [integer, string]
          x-kind: count
          description: Nesting of JSON.
          default: 32
          minimum: 8
          maximum: 512
          x-unit: levels
        guest_memory:
          type: [integer, string]
          x-kind: size
          description: Memory of the simulated program.
          default: 4294967296
          minimum: 1048576
          x-unit: bytes
        guest_output:
          type: [integer, string]
          x-kind: size
          description: Standard output, standard error and written files together.
          default: 268435456
          minimum: 0
          x-unit: bytes
        sweep:
          type: [integer, string]
          x-kind: count
          description: Experiments in one sweep.
          default: 10000
          minimum: 1
          x-unit: runs
        run_time:
          type: [integer, string]
          x-kind: count
          description: Wall time of one run.
          default: 3600
          minimum: 1
          maximum: 1000000000
          x-unit: seconds
        profiles:
          type: [integer, string]
          x-kind: size
          description: Stored profiles. Past it the least recently used are dropped; 0 keeps none.
          default: 1073741824
          minimum: 0
          x-unit: bytes
      additionalProperties: false
