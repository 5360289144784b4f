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

components:
  responses:
    Experiment:
      description: The experiment as it stands.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Experiment"}

  schemas:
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
