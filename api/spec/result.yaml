components:
  schemas:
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
        low: {$ref: "#/components/schemas/Figure", description: "The interval of `value`, at the CPI's confidence. Null where the CPI has none."}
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
        coverage: {$ref: "#/components/schemas/Figure", description: Useful prefetches over the sum of those and the misses.}
        lateness: {$ref: "#/components/schemas/Figure", description: The share of useful prefetches that had not arrived when first used.}

    Figures:
      type: [object, "null"]
      additionalProperties: {$ref: "#/components/schemas/Figure"}

    Sites:
      description: Instructions by falling count. Null if the pipeline was not simulated; absent from a result that an earlier release stored.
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
      required: [instructions, cycles, cpi, miss_rates, error, speedup, cost, guest, policy, complete, engine_version, warnings]
      additionalProperties: false
      properties:
        instructions: {$ref: "#/components/schemas/Count"}
        visits: {$ref: "#/components/schemas/Count", description: "Only for a region of a function or of marks: how often it was entered, in its skipped part too."}
        cycles: {$ref: "#/components/schemas/Interval"}
        cpi: {$ref: "#/components/schemas/Interval"}
        ipc: {$ref: "#/components/schemas/Interval", description: "The inverse of `cpi`. A result that an earlier release stored lacks this, `prefetchers`, `dram` and `storage_bits`."}
        miss_rates:
          description: A result that an earlier release stored may lack `l3` and `stlb`, here and in the other figures.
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
            For each cache and TLB, its `data`, `tags`, `replacement` and `prefetcher`, or null if the machine lacks it.
            For `branch`, its `direction`, `indirect`, `btb` and `return_stack`. Each also has a `total`.
          type: object
          additionalProperties: {$ref: "#/components/schemas/Figures"}
        cpi_stack: {$ref: "#/components/schemas/Figures", description: Parts that sum to the CPI.}
        instruction_mix: {$ref: "#/components/schemas/Figures", description: Shares that sum to 1.}
        counters: {$ref: "#/components/schemas/Figures", description: The raw counts.}
        mispredicted_branches: {$ref: "#/components/schemas/Sites", description: The ten branches with the most wrong directions and wrong indirect targets.}
        missing_loads: {$ref: "#/components/schemas/Sites", description: The ten loads with the most misses in L1D.}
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
            reused_profiles: {type: array, items: {type: string}, description: The profiles that came from the store and so cost no pass.}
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
            The instructions of the region that each thread ran. All threads share the one core. Null if a
            run that was cut short cannot tell; absent from results of engine version 2.
          type: [array, "null"]
          items:
            type: object
            additionalProperties: false
            required: [id, instructions]
            properties:
              id: {type: [integer, "null"], description: "As `gettid` gives it, from 100. Null for all threads after the first 1,000 together."}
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
            error: {$ref: "#/components/schemas/Figure", description: "The part of the CPI's relative half-width that the scatter of the layouts adds, in quadrature."}
            systematic_error: {$ref: "#/components/schemas/Figure", description: "The part of a run's relative half-width that no scatter of the runs can show, on average."}
            mean: {$ref: "#/components/schemas/LayoutFigures", description: "The mean of these layouts, with intervals for sampling alone."}
            runs: {type: array, items: {$ref: "#/components/schemas/LayoutFigures"}}
        clock_check:
          description: Only if the definition asks for it. What the region ran under a clock that is 16 times slower.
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
        binary_sha256: {type: string, description: "Of the program, be it an upload or an example. A result that an earlier release stored lacks this and the next."}
        libraries_sha256: {type: [string, "null"], description: Of all the shared libraries on offer. Null for a static program.}
        warnings: {type: array, items: {type: string}}
