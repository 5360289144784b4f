tags:
  - {name: gates, description: "Whether a program got slower: a verdict for CI, and its history."}

paths:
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
        "409": {$ref: "#/components/responses/NoPass"}
    get:
      operationId: listGates
      tags: [gates]
      summary: List gates, newest first
      parameters:
        - {name: series, in: query, schema: {type: string}, description: Empty for the gates that are in none.}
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
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NoPass"}
    delete:
      operationId: deleteGate
      tags: [gates]
      summary: Delete a gate that is in no series, but not its experiments
      responses:
        "204": {description: It is gone.}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}

  /v1/gates/{id}/accept:
    parameters:
      - $ref: "#/components/parameters/id"
    post:
      operationId: acceptGate
      tags: [gates]
      summary: Make its run the baseline, whatever its verdict
      description: The verdict stays. If the series has a pin, that moves here too, and a warning in the answer says so. It takes the series' owner, one of its members or an admin, as do pinning and unpinning.
      responses:
        "200": {$ref: "#/components/responses/Gate"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}

  /v1/gates/{id}/pin:
    parameters:
      - $ref: "#/components/parameters/id"
    post:
      operationId: pinGate
      tags: [gates]
      summary: Judge the series' later gates against this run, however many pass
      responses:
        "200": {$ref: "#/components/responses/Gate"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
    delete:
      operationId: unpinGate
      tags: [gates]
      summary: Take the pin off, if it is on this gate
      responses:
        "200": {$ref: "#/components/responses/Gate"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}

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
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}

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
        "404": {$ref: "#/components/responses/NotFound"}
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
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Unprocessable"}
    delete:
      operationId: deleteSeries
      tags: [gates]
      summary: Delete a series and its gates, but not their experiments
      responses:
        "204": {description: It is gone.}
        "404": {$ref: "#/components/responses/NotFound"}

components:
  parameters:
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
    gateBranch: {name: branch, in: query, description: "Its `branch` label, or without one its base branch.", schema: {type: string}}
    gateCommit: {name: commit, in: query, description: Its `commit` label., schema: {type: string}}
    gatePageBefore: {name: before, in: query, description: Only smaller ids., schema: {type: integer, minimum: 1}}
    gatePageLimit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 50}}

  responses:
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
