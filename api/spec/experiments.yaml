tags:
  - {name: experiments, description: "One program, on one machine, under one policy."}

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
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Unprocessable"}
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
            enum: [id, -id, name, -name, status, -status, program, -program, preset, -preset, policy, -policy,
                   instructions, -instructions, cycles, -cycles, cpi, -cpi, estimated_error, -estimated_error,
                   estimated_speedup, -estimated_speedup, cpu_seconds, -cpu_seconds]
        - {name: cursor, in: query, description: "Where the page starts, as `next` gives it.", schema: {type: string}}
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
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Unprocessable"}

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
        "404": {$ref: "#/components/responses/NotFound"}
    delete:
      operationId: deleteExperiment
      tags: [experiments]
      summary: Delete an experiment with its result and output, stopping it if it runs
      responses:
        "204": {description: It is gone.}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict", description: It is the baseline of a series.}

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
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}

components:
  parameters:
    status: {name: status, in: query, schema: {$ref: "#/components/schemas/Status"}}
    policy: {name: policy, in: query, description: A policy's name., schema: {type: string}}
    binary: {name: binary, in: query, description: "`sha256:HEX` or `example:NAME`.", schema: {type: string}}
    preset: {name: preset, in: query, description: The preset that the machine started from., schema: {type: string}}
    name: {name: name, in: query, description: The exact name., schema: {type: string}}
    search: {name: search, in: query, description: "Text within the name, the program's name or the arguments. Letter case, accents and spaces around it do not count.", schema: {type: string}}
    label:
      name: label
      in: query
      description: "`KEY=VALUE` or `KEY:VALUE`. If it is repeated, all must match."
      schema: {type: array, items: {type: string}}
    sweep: {name: sweep, in: query, description: The runs of this sweep., schema: {$ref: "#/components/schemas/Id"}}
    owner: {name: owner, in: query, description: The name of the token that submitted it., schema: {type: string}}
    ids: {name: ids, in: query, description: "Experiments' ids, with commas between.", schema: {type: string}}
    before: {name: before, in: query, description: Only smaller ids., schema: {$ref: "#/components/schemas/Id"}}

  responses:
    Experiment:
      description: The experiment as it stands.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Experiment"}

  schemas:
    ExperimentRequest:
      description: A definition as it is sent. Send only what is to differ from the defaults.
      type: object
      x-with-definition: true
      required: [binary]
      additionalProperties: false
      properties:
        from_files: {$ref: "#/components/schemas/FromFiles"}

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
        archive: {$ref: "#/components/schemas/Upload", description: "The working directory as tar or zip: an upload, or `sha256:HEX`."}
        args: {type: string, description: "Split as a shell would split it, with no expansion."}
        config: {type: string, description: "A preset's name, JSON or sim-outorder flags, as text or an upload."}
        definition: {type: string, description: "A definition in JSON, which the other parts change."}

    Experiment:
      type: object
      required: [id, status, owner, created_at, started_at, finished_at, attempt, reused, reused_from, sweep_id, varied, file_names, reference_id, measured_against, definition, progress, result, failure]
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        status: {$ref: "#/components/schemas/Status"}
        owner: {type: string, description: "The name of the token that submitted it, or empty."}
        created_at: {$ref: "#/components/schemas/Time"}
        started_at: {type: [string, "null"], format: date-time}
        finished_at: {type: [string, "null"], format: date-time}
        attempt: {$ref: "#/components/schemas/Count", description: "How often a worker has taken it, without the times that it made way for other work or met an unfit host."}
        reused: {type: boolean, description: "Its result and outputs are those of an identical definition, and nothing ran."}
        reused_from: {type: [integer, "null"], description: The experiment that did run. It may have been deleted since.}
        sweep_id: {type: [integer, "null"]}
        varied: {type: [object, "null"], description: "The values that its sweep gave it, by dotted path."}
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
      required: [id, name, status, program, preset, policy, labels, owner, sweep_id, varied, file_names, reused, progress, cpi, failure, created_at, started_at, finished_at]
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
        varied: {type: [object, "null"]}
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
        length: {type: [integer, "null"], description: "Of the region, once this run or an earlier one has found it."}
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
