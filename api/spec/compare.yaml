tags:
  - {name: compare, description: Stored results side by side.}

paths:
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
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}

components:
  schemas:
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
      description: False if the rows have no work in common. Each mean is then of its own row's runs, and no row is on the frontier.
      type: boolean

    Unshared:
      description: The titles of the work that some row lacks, and that is therefore in no mean.
      type: array
      items: {type: string}

    PolicyComparison:
      type: object
      required: [by, baseline, baselines, warnings, comparable, shared, unshared, engine_versions, rows, excluded]
      additionalProperties: false
      properties:
        by: {const: policy}
        baseline: {type: string, description: The title of the policy that errors are measured against.}
        baselines: {type: array, items: {type: string}, description: The titles that have a result to serve as the baseline.}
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
            required: [title, settings, curve, policy, budget, mean_error, worst_error, intervals, held, detailed_instructions, reduction, speedup, frontier, runs]
            additionalProperties: false
            properties:
              title: {type: string, description: "Such as `expert (mode=rate)`."}
              settings: {$ref: "#/components/schemas/Settings"}
              curve: {type: string, description: "The title without the budget, which the rows of one policy at several budgets share."}
              policy: {type: object}
              budget: {type: object}
              mean_error: {$ref: "#/components/schemas/Figures", description: "Of the absolute errors, for `cpi` and each miss rate."}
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
                  required: [id, name, workload, config, seed, reference_id, cpi, reference_cpi, error, same_windows, estimated_error, held, detailed_instructions, reduction, speedup, in_mean, exit_code, engine_version]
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
                    error: {$ref: "#/components/schemas/Figures", description: "Signed and relative, for `cpi` and each miss rate."}
                    same_windows: {type: boolean, description: "The reference measured the same windows, so the errors of miss rates are of those."}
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
      required: [by, baseline, baselines, warnings, comparable, shared, unshared, engine_versions, rows, excluded]
      additionalProperties: false
      properties:
        by: {const: config}
        baseline: {type: [string, "null"], description: The title of the baseline's machine.}
        baselines: {type: array, items: {type: string}, description: The titles that have a result to serve as the baseline.}
        warnings: {$ref: "#/components/schemas/Warnings"}
        comparable: {$ref: "#/components/schemas/Comparable"}
        shared: {$ref: "#/components/schemas/Settings", description: What all the runs have in common.}
        unshared: {$ref: "#/components/schemas/Unshared"}
        engine_versions: {type: array, items: {type: string}}
        excluded: {$ref: "#/components/schemas/Excluded"}
        rows: {type: array, items: {$ref: "#/components/schemas/SpeedupRow"}, description: One for each machine. The baseline's is first.}

    BinaryComparison:
      type: object
      required: [by, baseline, baselines, warnings, comparable, shared, unshared, engine_versions, rows, excluded]
      additionalProperties: false
      properties:
        by: {const: binary}
        baseline: {type: [string, "null"], description: The title of the baseline's build.}
        baselines: {type: array, items: {type: string}, description: The titles that have a result to serve as the baseline.}
        warnings: {$ref: "#/components/schemas/Warnings"}
        comparable: {$ref: "#/components/schemas/Comparable"}
        shared: {$ref: "#/components/schemas/Settings", description: What all the runs have in common.}
        unshared: {$ref: "#/components/schemas/Unshared"}
        engine_versions: {type: array, items: {type: string}}
        excluded: {$ref: "#/components/schemas/Excluded"}
        rows: {type: array, items: {$ref: "#/components/schemas/SpeedupRow"}, description: One for each build. The baseline's is first.}

    SpeedupRow:
      type: object
      required: [title, settings, workloads, speedup, runs]
      additionalProperties: false
      properties:
        title: {type: string, description: "Such as `ev6 (l2.size=256KB)`, or a build's file name."}
        settings: {$ref: "#/components/schemas/Settings"}
        workloads: {$ref: "#/components/schemas/Count", description: "In the mean. By binary, each is an input on a machine."}
        speedup: {$ref: "#/components/schemas/Speedup", description: The geometric mean over the workloads.}
        runs:
          type: array
          items:
            type: object
            required: [id, name, workload, policy, seed, baseline_id, cpi, baseline_cpi, cycles, baseline_cycles, instructions, baseline_instructions, speedup, paired, in_mean, exit_code, engine_version]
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
