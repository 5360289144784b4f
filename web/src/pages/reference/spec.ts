// The parts of OpenAPI that the viewer reads.

import { member } from '../../model/options';

export interface Schema {
    $ref?: string;
    type?: string | string[];
    description?: string;
    default?: unknown;
    /** A request's, which a client must not fill in. */
    'x-default'?: unknown;
    const?: string;
    enum?: unknown[];
    required?: string[];
    properties?: Record<string, Schema>;
    additionalProperties?: Schema | boolean;
    items?: Schema;
    oneOf?: Schema[];
    anyOf?: Schema[];
}

export interface Parameter {
    $ref?: string;
    name: string;
    in: string;
    required?: boolean;
    description?: string;
    schema?: Schema;
}

export interface Body {
    $ref?: string;
    description?: string;
    content?: Record<string, { schema?: Schema; example?: unknown } | undefined>;
}

interface Declared {
    operationId: string;
    tags?: string[];
    summary?: string;
    description?: string;
    parameters?: Parameter[];
    requestBody?: Body;
    responses: Record<string, Body>;
}

export interface Spec {
    info: { description?: string };
    tags: { name: string; description?: string }[];
    paths: Record<string, Record<string, Declared> & { parameters?: Parameter[] }>;
}

export interface Operation extends Declared {
    method: string;
    path: string;
    parameters: Parameter[];
}

/** The parser is larger than any page, so it is loaded only here. */
export async function readSpec(response: Response): Promise<Spec> {
    const { parse } = await import('yaml');
    return parse(await response.text()) as Spec;
}

/** What a node refers to, with the node's own members over it. */
export function resolved<T extends { $ref?: string }>(spec: Spec, node: T): T {
    const { $ref: reference, ...own } = node;
    if (!reference) return node;
    const target = reference.split('/').slice(1).reduce<unknown>(member, spec) as T;
    return { ...resolved(spec, target), ...own };
}

export function operationsOf(spec: Spec): Operation[] {
    return Object.entries(spec.paths).flatMap(([path, { parameters = [], ...methods }]) =>
        Object.entries(methods).map(([method, declared]) => ({
            ...declared,
            method: method.toUpperCase(),
            path,
            parameters: [...parameters, ...(declared.parameters ?? [])].map((parameter) =>
                resolved(spec, parameter),
            ),
        })),
    );
}

const alternativesOf = (schema: Schema): Schema[] | undefined => schema.oneOf ?? schema.anyOf;

export function typeText(spec: Spec, node: Schema): string {
    const schema = resolved(spec, node);
    const values = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
    if (values) return values.map(String).join(' | ');
    if (schema.items && schema.type === 'array') return `list of ${typeText(spec, schema.items)}`;
    const types = alternativesOf(schema)?.map((one) => typeText(spec, one)) ?? [
        schema.type ?? 'any',
    ];
    return [...new Set(types.flat())].join(' | ');
}

/** The objects that a value may be, or be a list of. */
export function shapesOf(spec: Spec, node: Schema): Schema[] {
    const schema = resolved(spec, node);
    if (schema.properties) return [schema];
    const inner = alternativesOf(schema) ?? (schema.items ? [schema.items] : []);
    return inner.flatMap((one) => shapesOf(spec, one));
}
