components:
  schemas:
    Verdict: {type: string, enum: [pass, fail, inconclusive, incomparable]}

    GateRequest:
      description: A candidate's definition, and the rules to judge it by.
      type: object
      x-with-definition: GateRules
      additionalProperties: false
      properties:
        from_files: {$ref: "#/components/schemas/FromFiles"}

    Gate:
      type: object
      required: [id, status, verdict, summary, series, owner, name, branch, commit, created_at, finished_at, rules, experiment_id, baseline, waiting_for, round, runs, set_baseline, accepted, accepted_by, pinned, checks, functions, cpi_stack, notes, warnings, benchmarks, queued, is_baseline, series_pin, series_owner, series_members]
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        status: {type: string, enum: [running, done, cancelled]}
        queued: {type: boolean, description: "Its `status` is `running`, but no worker has taken up the runs that it awaits."}
        verdict:
          description: Null unless it is `done`. It never changes.
          oneOf: [{$ref: "#/components/schemas/Verdict"}, {type: "null"}]
        summary: {type: string, description: "Why, in a sentence or two; or what it is waiting for."}
        warnings: {type: array, items: {type: string}, description: "Doubtful input, and whatever makes the verdict mean less than it seems."}
        series: {type: string, description: Empty if the gate is in none.}
        series_owner: {type: [string, "null"]}
        series_members: {type: array, items: {type: string}}
        series_pin: {type: [integer, "null"], description: The gate that the series is pinned to now. Accepting another moves the pin.}
        owner: {type: string, description: "The name of the token that posted it, or empty."}
        name: {type: [string, "null"], description: The candidate's.}
        branch: {type: [string, "null"], description: The candidate's label.}
        commit: {type: [string, "null"], description: The candidate's label.}
        created_at: {$ref: "#/components/schemas/Time"}
        finished_at: {type: [string, "null"], format: date-time}
        rules: {$ref: "#/components/schemas/GateRules"}
        experiment_id: {type: [integer, "null"], description: "The candidate's latest run, unless it was deleted. In a suite, the first benchmark's."}
        benchmarks:
          description: Empty unless the gate is a suite.
          type: array
          items:
            type: object
            required: [name, varied, verdict, summary, experiment_id, baseline_experiment_id, round]
            additionalProperties: false
            properties:
              name: {type: string}
              varied: {type: object, description: The values that `vary` gave it.}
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
        waiting_for: {type: [integer, "null"], description: "An earlier gate that may move the baseline, and so is judged first."}
        round: {type: integer, minimum: 1, description: It rises each time that the gate runs again with more samples.}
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

    GateBenchmarkName: {type: [string, "null"], description: "The `name` of one of a suite's `benchmarks`; null unless the gate is a suite."}

    GateCheck:
      description: One metric against its threshold, or against its ceiling.
      type: object
      required: [benchmark, metric, kind, verdict, threshold, limit, candidate, baseline, change, summary]
      additionalProperties: false
      properties:
        benchmark: {$ref: "#/components/schemas/GateBenchmarkName"}
        metric: {type: string}
        kind: {type: string, enum: [threshold, ceiling]}
        verdict: {$ref: "#/components/schemas/Verdict"}
        threshold: {$ref: "#/components/schemas/Figure", description: The relative rise allowed.}
        limit: {$ref: "#/components/schemas/Figure", description: "The ceiling, or the baseline's value plus the threshold."}
        candidate: {$ref: "#/components/schemas/Interval"}
        baseline: {$ref: "#/components/schemas/Interval"}
        change: {$ref: "#/components/schemas/Interval", description: "Relative, and what a threshold is applied to. Null against no baseline or one of 0."}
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
        probably_inlined: {type: boolean, description: "The other side lacks this function. Absent from a verdict that an earlier release stored."}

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
            properties: {name: {type: string}, unit: {type: string}, value: {type: number}, range: {type: string}, extra: {type: string}}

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
        members: {type: array, items: {type: string}, description: "The other tokens that may accept, pin and unpin."}
        base_branch: {type: string, description: "Under the filter `branch`, that of the branch's latest gate."}
        branches: {type: array, items: {type: string}, description: "All that its gates are on, whatever the filters. Only where `items` is."}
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
        series: {type: string, description: The name of the history that the gate belongs to. It is required unless the baseline is a program or there are only ceilings.}
        threshold: {type: [number, string], default: 0.02, description: "The relative rise allowed, such as 0.02 or 2%."}
        metrics: {type: [array, string], items: {type: string}, default: [cycles], description: "Each is `NAME`, or `NAME:THRESHOLD`. A name is `cycles`, `cpi`, `cycles_per_visit`, `instructions`, or a key of `miss_rates` followed by `_misses`, `_mpki` or `_miss_rate`, as in `l3_mpki`."}
        ceilings: {type: object, additionalProperties: {type: [number, string]}, description: The most allowed of each metric.}
        baseline: {type: [string, integer, "null"], description: "An experiment's id; a program, which is then run like the candidate; or `latest` to pass over the series' pin."}
        base_branch: {type: [string, "null"], description: By default the series'.}
        base_commit: {type: [string, "null"], description: "Judge against the series' run with this `commit` label."}
        vary: {type: object, description: "As in a sweep. It makes the gate a suite, with a benchmark for each combination. It may also give each its `baseline`."}
        rounds: {type: [integer, string], default: 4, description: The most rounds of sampling.}
