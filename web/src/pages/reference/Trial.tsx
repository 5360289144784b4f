// Sends one operation's request, with values that the reader gives.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

import { readExcerpt, send } from '../../api/client';
import { withQuery } from '../../lib/address';
import { curlLine } from '../../model/curl';
import { shellWord } from '../../model/options';
import { useDenial, useSession } from '../../model/session';
import { Action, Snippet } from '../../ui/controls';
import { Tag } from '../../ui/marks';
import type { Operation } from './spec';

export function Trial({ operation }: { operation: Operation }): VNode {
    const { method, parameters, requestBody } = operation;
    const example = requestBody?.content?.['application/json']?.example;
    const [values, setValues] = useState<Record<string, string>>({});
    const [body, setBody] = useState(example === undefined ? '' : JSON.stringify(example));
    const [latest, setAnswer] = useState<{ to: string; status: number; text: string }>();

    const session = useSession();

    const inQuery = parameters.filter((parameter) => parameter.in === 'query');
    const path = withQuery(
        operation.path.replace(/\{(\w+)\}/g, (whole, name: string) =>
            values[name] ? encodeURIComponent(values[name]) : whole,
        ),
        Object.fromEntries(inQuery.map(({ name }) => [name, values[name]])),
    );
    const flags = body ? [`-d ${shellWord(body)}`] : method === 'GET' ? [] : [`-X ${method}`];
    const asked = `${path} ${body}`;
    const answer = latest?.to === asked ? latest : undefined;
    const denied = useDenial();
    const run = async (): Promise<void> => {
        setAnswer(undefined);
        const response = await send(path, { method, body: body || undefined });
        const { text, cut } = await readExcerpt(response);
        setAnswer({ to: asked, status: response.status, text: cut ? `${text}…` : text });
    };
    const question = {
        title: 'Send this request?',
        text: `DELETE ${path} cannot be undone.`,
        agree: 'Delete',
    };

    return (
        <div class="trial">
            <h3>Try it</h3>
            <div class="trial-values">
                {parameters
                    .filter((parameter) => parameter.in !== 'header')
                    .map(({ name }) => (
                        <label key={name}>
                            {name}
                            <input
                                value={values[name] ?? ''}
                                onInput={({ currentTarget }) => {
                                    setValues({ ...values, [name]: currentTarget.value });
                                }}
                            />
                        </label>
                    ))}
            </div>
            {requestBody && (
                <textarea
                    aria-label="Body"
                    rows={4}
                    spellcheck={false}
                    value={body}
                    onInput={({ currentTarget }) => {
                        setBody(currentTarget.value);
                    }}
                />
            )}
            <Snippet label="curl line" text={curlLine(path, [], flags)} />
            <div class="actions">
                <Action
                    icon="play"
                    label="Send"
                    question={method === 'DELETE' ? question : undefined}
                    denied={method === 'GET' || !session?.role ? undefined : denied}
                    run={run}
                />
                {answer && <Tag tone={answer.status < 400 ? 'good' : 'bad'}>{answer.status}</Tag>}
            </div>
            {answer?.text && (
                <pre class="output" tabIndex={0}>
                    {answer.text}
                </pre>
            )}
        </div>
    );
}
