// One gate: its verdict, the evidence, and what can be done about it.

import type { VNode } from 'preact';

import { post, remove } from '../../api/client';
import { LIVE, useResource } from '../../api/resource';
import type { Gate } from '../../api/types';
import { links } from '../../lib/address';
import { title } from '../../lib/format';
import { isUnfinished } from '../../model/experiment';
import { commitName, stateOf, summaryOf } from '../../model/gate';
import { useMaySubmit } from '../../model/session';
import { Action, Download } from '../../ui/controls';
import { Loaded, Notice, Page } from '../../ui/layout';
import { Prose, State, Tag, Time, toneOf } from '../../ui/marks';
import { Checks, Growth } from './evidence';
import { GateLink, GATES } from './GatesPage';

function Decisions({ gate, reload }: { gate: Gate; reload: () => void }): VNode | null {
    const path = `/v1/gates/${gate.id}`;
    const act = (verb: string) => () => post(`${path}/${verb}`).then(reload);
    if (isUnfinished(gate)) return <Action icon="stop" label="Cancel" run={act('cancel')} />;
    if (gate.pinned) return <Action label="Unpin" run={() => remove(`${path}/pin`).then(reload)} />;
    // Only a run that gave figures can be judged against.
    if (!gate.checks.some(({ candidate }) => candidate)) return null;
    const accepting = {
        title: 'Make this run the baseline?',
        text: 'Later gates of the series are judged against it. Its own verdict stays.',
        agree: 'Accept',
    };
    const pinning = {
        title: 'Pin this run as the baseline?',
        text: 'Later gates are judged against it however many pass, so small regressions cannot add up unseen.',
        agree: 'Pin',
    };
    return gate.accepted ? (
        <Action label="Pin as baseline" question={pinning} run={act('pin')} />
    ) : (
        <Action icon="check" label="Accept as baseline" question={accepting} run={act('accept')} />
    );
}

function Lead({ gate }: { gate: Gate }): VNode {
    const { baseline, experiment_id: candidate, accepted_by: acceptor } = gate;
    return (
        <>
            <span>
                Gate {gate.id}
                {gate.branch && ` on ${gate.branch}`}
                {baseline?.gate_id && ', against '}
                {baseline?.gate_id && <GateLink mark={baseline} />}
            </span>
            <Time at={gate.created_at} />
            {candidate && <a href={links.experiment(candidate)}>Candidate's run</a>}
            {baseline?.experiment_id && (
                <a href={links.experiment(baseline.experiment_id)}>Baseline's run</a>
            )}
            {gate.accepted && <Tag tone="info">accepted{acceptor && ` by ${acceptor}`}</Tag>}
            {gate.pinned && <Tag tone="info">pinned</Tag>}
        </>
    );
}

export function GatePage({ id }: { id: number }): VNode {
    const resource = useResource<Gate>(`/v1/gates/${id}`, {
        refresh: (gate) => (isUnfinished(gate) ? LIVE : undefined),
    });
    const maySubmit = useMaySubmit();
    const gate = resource.data;
    if (!gate)
        return (
            <Page title={`Gate ${id}`} parent={GATES}>
                <Loaded resource={resource}>{() => null}</Loaded>
            </Page>
        );
    const actions = (
        <>
            {maySubmit && <Decisions gate={gate} reload={resource.reload} />}
            <Download path={`/v1/gates/${id}?format=markdown`} name={`gate-${id}.md`}>
                Report
            </Download>
        </>
    );
    return (
        <Page
            title={commitName(gate.commit, id)}
            parent={{ title: gate.series, href: links.series(gate.series) }}
            badge={<State state={stateOf(gate)} />}
            lead={<Lead gate={gate} />}
            actions={actions}
        >
            <Notice tone={toneOf(stateOf(gate))}>
                <p>{summaryOf(gate)}</p>
                {gate.notes.map((note) => (
                    <p key={note} class="advice">
                        <Prose text={note} />
                    </p>
                ))}
            </Notice>
            <Checks checks={gate.checks} />
            <Growth
                title="Functions that grew"
                hint="The likeliest cause comes first."
                heading="Function"
                rows={gate.functions}
                nameOf={(name) => <code>{name}</code>}
            />
            <Growth
                title="Parts of the CPI stack that grew"
                hint="What the extra cycles were spent waiting for."
                heading="Part"
                rows={gate.cpi_stack}
                nameOf={title}
            />
        </Page>
    );
}
