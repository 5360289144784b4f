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
      description: The files that a request's values came from, so that they are shown by name, as a form's uploads are.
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
