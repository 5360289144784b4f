// The members of a schema, as a tree that opens on demand.

import type { VNode } from 'preact';

import { Fold } from '../../ui/layout';
import { Prose } from '../../ui/marks';
import { resolved, type Schema, shapesOf, type Spec, typeText } from './spec';

interface MemberProps {
    spec: Spec;
    name: string;
    schema: Schema;
    required?: boolean;
    description?: string;
}

export function Member({ spec, name, schema, required, ...props }: MemberProps): VNode {
    const { description, 'x-default': unsent, default: usual = unsent } = resolved(spec, schema);
    const showsDefault = usual !== undefined && typeof usual !== 'object';
    const facts = (
        <>
            <span class="member-type">
                {typeText(spec, schema)}
                {required && ', required'}
                {showsDefault && `, by default ${JSON.stringify(usual)}`}
            </span>{' '}
            <Prose text={props.description ?? description} />
        </>
    );
    if (shapesOf(spec, schema).length)
        return (
            <Fold title={<code>{name}</code>} note={facts}>
                <SchemaView spec={spec} schema={schema} />
            </Fold>
        );
    return (
        <div class="member">
            <code>{name}</code>
            <span>{facts}</span>
        </div>
    );
}

function Members({ spec, shape }: { spec: Spec; shape: Schema }): VNode {
    return (
        <div class="members">
            {Object.entries(shape.properties ?? {}).map(([name, schema]) => (
                <Member
                    key={name}
                    spec={spec}
                    name={name}
                    schema={schema}
                    required={shape.required?.includes(name)}
                />
            ))}
        </div>
    );
}

export function SchemaView({ spec, schema }: { spec: Spec; schema: Schema }): VNode {
    const shapes = shapesOf(spec, schema);
    const nameOf = ({ properties = {} }: Schema, index: number): string =>
        Object.values(properties).find((one) => one.const)?.const ?? `Form ${index + 1}`;
    return (
        <div class="members">
            {shapes.map((shape, index) =>
                shapes.length === 1 ? (
                    <Members key={index} spec={spec} shape={shape} />
                ) : (
                    <Fold
                        key={index}
                        title={nameOf(shape, index)}
                        note={<Prose text={shape.description} />}
                    >
                        <Members spec={spec} shape={shape} />
                    </Fold>
                ),
            )}
        </div>
    );
}
