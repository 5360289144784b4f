tags:
  - {name: outputs, description: What an experiment wrote.}

paths:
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
        - {name: format, in: query, schema: {type: string, enum: [json, csv], default: json}}
      responses:
        "200":
          description: The samples, in the order of the run.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Samples"}
            text/csv: {}
        "400": {$ref: "#/components/responses/BadRequest"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /v1/experiments/{id}/functions:
    get:
      operationId: getFunctions
      tags: [outputs]
      summary: Where the cycles of a finished experiment went, by function
      parameters:
        - {name: baseline, in: query, description: Another experiment to compare it with., schema: {$ref: "#/components/schemas/Id"}}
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

components:
  responses:
    Stream:
      description: The bytes as the program wrote them, which need not be text.
      content:
        text/plain: {}

  schemas:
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
        group: {$ref: "#/components/schemas/Count", description: "Its cluster or section, where the policy has them."}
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
        notes: {type: array, items: {type: string}, description: "Such as how to get names for a stripped program."}

    Function:
      type: object
      description: What a function's own instructions cost, without its callees'. No two have one name and module.
      required: [name, symbol, module, address, instructions, cycles, cycles_error, share, cpi, misses, mispredictions, stack]
      additionalProperties: false
      properties:
        name: {type: string, description: "Demangled. Code without a symbol has a name in square brackets."}
        symbol: {type: [string, "null"], description: As in the binary.}
        module: {type: [string, "null"], description: The shared library; null for the program itself.}
        address: {type: [string, "null"], pattern: "^0x[0-9a-f]+$", description: In its file.}
        instructions: {$ref: "#/components/schemas/Count"}
        cycles: {$ref: "#/components/schemas/Count"}
        cycles_error: {$ref: "#/components/schemas/Figure", description: "One standard error of `cycles`, from sampling alone; 0 where they are exact."}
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
      required: [id, baseline_id, cycles, baseline_cycles, engine_version, baseline_engine_version, exact, warnings, notes, items]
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
          description: The largest change first, be it a gain or a loss. A compiler's clones count as their function.
          type: array
          items: {$ref: "#/components/schemas/FunctionChange"}

    FunctionChange:
      type: object
      required: [name, module, cycles, baseline_cycles, instructions, baseline_instructions, change, change_error, share, significant, only_in, probably_inlined]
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
        probably_inlined: {type: boolean, description: "The other build lacks it, so its cycles are probably its callers' there."}

    File:
      type: object
      required: [name, size]
      additionalProperties: false
      properties:
        name: {type: string}
        size: {$ref: "#/components/schemas/Count"}
