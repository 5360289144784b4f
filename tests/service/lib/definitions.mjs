// The schemas of a definition as it is sent and as it comes back, from that of the option tables.

const ARTIFACT = { type: 'string', pattern: '^sha256:[0-9a-f]{64}$' };

const reference = (name) => ({ $ref: `#/components/schemas/${name}` });
const mapValues = (object, change) =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** A part's choices also include any uploaded module. Alternatives say their own types. */
function tidy({ type, ...schema }) {
    if (schema['x-module']) {
        schema.anyOf = [{ type: 'string', enum: schema.enum }, ARTIFACT];
        delete schema.enum;
    }
    const types = [type].flat();
    if (!type || schema.anyOf) return schema;
    return { type: types.length === 1 ? types[0] : types, ...schema };
}

/** Clients fill in a `default` or demand its field, and a machine's depend on its preset. */
export function requestOf({ default: usual, ...schema }, hasDefaults = true) {
    if (hasDefaults && usual !== undefined && typeof usual !== 'object')
        schema['x-default'] = usual;
    if (schema.properties)
        schema.properties = mapValues(schema.properties, (member, name) =>
            requestOf(member, hasDefaults && name !== 'config'),
        );
    if (schema.anyOf) schema.anyOf = schema.anyOf.map((one) => requestOf(one, hasDefaults));
    return tidy(schema);
}

const variantName = (schema) => schema.properties?.name?.const;

/**
 * It has none of the short forms. A member is required if the first release had it, since what that
 * stored is served as it is.
 */
function answerOf({ ...schema }, released) {
    delete schema.default;
    const types = [schema.type ?? []].flat();
    if (types.some((type) => type !== 'string' && type !== 'null'))
        schema.type = types.filter((type) => type !== 'string');
    if (schema.properties) {
        const before = released?.properties ?? {};
        schema.required = Object.keys(schema.properties).filter(
            (name) => name in before || schema.properties[name].const,
        );
        if (!schema.required.length) delete schema.required;
        schema.properties = mapValues(schema.properties, (member, name) =>
            answerOf(member, before[name]),
        );
    }
    if (schema.anyOf)
        schema.anyOf = schema.anyOf.filter(variantName).map((one) => {
            const isSame = (other) => variantName(other) === variantName(one);
            return answerOf(one, released?.anyOf?.find(isSame));
        });
    return tidy(schema);
}

/** `schemas` are components, and `fields` are the properties of any request with a definition. */
export function definitionSchemas(definition, released) {
    const answer = answerOf(definition, released);
    const { config } = answer.properties;
    config.required = config.required.filter((name) => !['preset', 'simplescalar'].includes(name));
    answer.properties.config = reference('Config');
    const schemas = { Definition: answer, Config: config };

    const { properties } = requestOf(definition);
    properties.name.description += " In a form, the default is the uploaded binary's file name.";
    properties.config.description += " What is left out has the preset's value; see /v1/presets.";
    const fields = mapValues(properties, (schema, name) => {
        if (!schema.properties && !schema.anyOf) return schema;
        const component = `${name[0].toUpperCase()}${name.slice(1)}Request`;
        schemas[component] = schema;
        return reference(component);
    });
    for (const [name, schema] of Object.entries(properties.input.properties))
        fields[name] = { ...schema, description: `Short for \`input.${name}\`.` };
    return { schemas, fields };
}
