// The API viewer: /openapi.yaml as a page.

import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';

import { useResource } from '../../api/resource';
import { capitalised } from '../../lib/format';
import { Download, Search } from '../../ui/controls';
import { Card, Empty, Fold, Loaded, Page } from '../../ui/layout';
import { Prose, Tag } from '../../ui/marks';
import { Member, SchemaView } from './SchemaView';
import {
    type Body,
    type Operation,
    operationsOf,
    readSpec,
    resolved,
    shapesOf,
    type Spec,
} from './spec';
import { Trial } from './Trial';

/** These come first, in this order. */
const MAIN_TAGS = ['experiments', 'outputs', 'artifacts', 'sweeps', 'compare', 'gates', 'server'];
const METHOD_TONES = { GET: 'info', POST: 'good', DELETE: 'bad' } as const;

function Content({ spec, body }: { spec: Spec; body: Body }): VNode {
    return (
        <div class="members">
            {Object.entries(body.content ?? {}).map(([type, { schema } = {}]) =>
                schema && shapesOf(spec, schema).length ? (
                    <Fold
                        key={type}
                        open={type.endsWith('json')}
                        title={<code>{type}</code>}
                        note={<Prose text={resolved(spec, schema).description} />}
                    >
                        <SchemaView spec={spec} schema={schema} />
                    </Fold>
                ) : (
                    <div key={type} class="member">
                        <code>{type}</code>
                    </div>
                ),
            )}
        </div>
    );
}

function Details({ spec, operation }: { spec: Spec; operation: Operation }): VNode {
    const { description, parameters, requestBody, responses } = operation;
    return (
        <div class="operation">
            <div>
                {description && (
                    <p>
                        <Prose text={description} />
                    </p>
                )}
                {parameters.length > 0 && <h3>Parameters</h3>}
                {parameters.map(({ name, schema = {}, required, description: text }) => (
                    <Member
                        key={name}
                        spec={spec}
                        name={name}
                        schema={schema}
                        required={required}
                        description={text}
                    />
                ))}
                {requestBody && <h3>Body</h3>}
                {requestBody && <Content spec={spec} body={resolved(spec, requestBody)} />}
                <h3>Answers</h3>
                <div class="members">
                    {Object.entries(responses).map(([status, node]) => {
                        const response = resolved(spec, node);
                        const note = <Prose text={response.description} />;
                        return (
                            <Fold
                                key={status}
                                title={<code>{status}</code>}
                                note={note}
                                open={status < '300'}
                            >
                                <Content spec={spec} body={response} />
                            </Fold>
                        );
                    })}
                </div>
            </div>
            <Trial operation={operation} />
        </div>
    );
}

function Entry({ spec, operation }: { spec: Spec; operation: Operation }): VNode {
    const { operationId: id, method, path, summary } = operation;
    const isLinked = location.hash === `#${id}`;
    useEffect(() => {
        if (isLinked) document.getElementById(id)?.scrollIntoView();
    }, []);
    const title = (
        <span class="route" id={id}>
            <Tag tone={METHOD_TONES[method as keyof typeof METHOD_TONES]}>{method}</Tag>
            <code>{path}</code>
        </span>
    );
    const link = (): void => {
        history.replaceState(null, '', `#${id}`);
    };
    return (
        <Fold title={title} note={<Prose text={summary} />} open={isLinked} onOpen={link}>
            <Details spec={spec} operation={operation} />
        </Fold>
    );
}

function Operations({ spec, search }: { spec: Spec; search: string }): VNode {
    const matches = operationsOf(spec).filter(({ method, path, summary = '' }) =>
        `${method} ${path} ${summary}`.toLowerCase().includes(search.trim().toLowerCase()),
    );
    if (!matches.length) return <Empty title="No route matches" />;
    const names = new Set([...MAIN_TAGS, ...spec.tags.map(({ name }) => name)]);
    return (
        <>
            {[...names].map((name) => {
                const operations = matches.filter(({ tags }) => tags?.includes(name));
                const hint = spec.tags.find((tag) => tag.name === name)?.description;
                return (
                    operations.length > 0 && (
                        <Card key={name} title={capitalised(name)} hint={hint} flush>
                            <div class="folds routes">
                                {operations.map((operation) => (
                                    <Entry
                                        key={operation.operationId}
                                        spec={spec}
                                        operation={operation}
                                    />
                                ))}
                            </div>
                        </Card>
                    )
                );
            })}
        </>
    );
}

export function Reference(): VNode {
    const spec = useResource('/openapi.yaml', { read: readSpec });
    const [search, setSearch] = useState('');
    const actions = (
        <>
            <Search label="Find a route" value={search} onChange={setSearch} />
            <Download path="/openapi.yaml" name="openapi.yaml">
                openapi.yaml
            </Download>
        </>
    );
    const lead = (
        <span>
            <Prose text={spec.data?.info.description} />
        </span>
    );
    return (
        <Page title="API" lead={lead} actions={actions}>
            <Loaded resource={spec}>{(data) => <Operations spec={data} search={search} />}</Loaded>
            <p class="hint">
                <a href="/assets/licences.txt">Licences</a> of the dashboard's libraries and font.
            </p>
        </Page>
    );
}
