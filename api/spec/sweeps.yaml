tags:
  - {name: sweeps, description: "One definition, with some of its fields varied."}

paths:
  /v1/sweeps:
    post:
      operationId: createSweep
      tags: [sweeps]
      summary: Queue an experiment for each combination of values
      description: Every combination is checked first. A request that is refused stores nothing.
      parameters:
        - $ref: "#/components/parameters/wait"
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
              description: Also `vary` in JSON, or parts `vary.PATH` that each hold a value, a list or an upload. Or only `bundle`, an upload.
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
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Unprocessable"}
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
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Unprocessable"}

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
          description: The sweep. CSV has a row for each run, a column `vary.PATH` for each varied field, and the CPI stack.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Sweep"}
            text/csv:
              schema: {type: string}
        "404": {$ref: "#/components/responses/NotFound"}
    delete:
      operationId: deleteSweep
      tags: [sweeps]
      summary: Delete a sweep with all its runs
      responses:
        "204": {description: It is gone.}
        "404": {$ref: "#/components/responses/NotFound"}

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
          description: By run. CSV has a row for each sample, with its run's `id` and a column `vary.PATH` for each varied field.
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
                        varied: {type: object, description: The value of each varied field.}
                        samples: {type: array, items: {$ref: "#/components/schemas/Sample"}}
            text/csv:
              schema: {type: string}
        "404": {$ref: "#/components/responses/NotFound"}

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
        "404": {$ref: "#/components/responses/NotFound"}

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
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}

components:
  schemas:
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
      x-with-definition: true
      required: [vary]
      additionalProperties: false
      properties:
        vary:
          description: As `Vary`. In place of a list, a text such as `256KB,1MB` or `1..3` stands for its values.
          type: object
          minProperties: 1
        skip_invalid: {type: boolean, description: "List the combinations whose settings are invalid in `skipped`, and run the rest."}
        from_files: {$ref: "#/components/schemas/FromFiles"}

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
          varied: {type: object}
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
              varied: {type: object}
              file_names: {$ref: "#/components/schemas/FileNames"}

    Reproduction:
      description: Whether it gave the numbers of its bundle. Null if it came from none.
      type: [object, "null"]
      required: [agrees, summary, engine_versions, compared, differing, differences]
      additionalProperties: false
      properties:
        agrees: {type: [boolean, "null"], description: "Null until it has ended, and if none differs but some result could not be compared."}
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
          required: [total, queued, running, done, failed, cancelled, reused, references, cut_short, nonzero_exit, skipped, fraction, remaining_seconds]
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
            nonzero_exit: {$ref: "#/components/schemas/Count", description: Those whose program exited with a code other than 0.}
            skipped: {$ref: "#/components/schemas/Count", description: Combinations that are no runs.}
            fraction: {type: number, minimum: 0, maximum: 1, description: Of the runs that have ended.}
            remaining_seconds: {$ref: "#/components/schemas/Figure", description: At the pace of its runs so far.}
        definition: {type: object, description: "What the runs share, as it was given."}
        vary: {$ref: "#/components/schemas/Vary"}
        warnings: {$ref: "#/components/schemas/Warnings"}
        skipped: {$ref: "#/components/schemas/Skipped"}
        reproduction: {$ref: "#/components/schemas/Reproduction"}
