// One gate: its verdict, the evidence, and what can be done about it.

import type { VNode } from 'preact';

import { IDLE, LIVE, useResource } from '../../api/resource';
import type { Gate } from '../../api/types';
import { links } from '../../lib/address';
import { title } from '../../lib/format';
import { isUnfinished } from '../../model/experiment';
import { commitName, stateOf, summaryOf } from '../../model/gate';
import { Download } from '../../ui/controls';
import { Loaded, Notice, Page, Warnings } from '../../ui/layout';
import { FunctionName, Prose, State, Tag, Time, toneOf } from '../../ui/marks';
import { Decisions } from './Decisions';
import { Benchmarks, Checks, Growth, RunLinks } from './evidence';
import { GateLink, GATES } from './GatesPage';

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
            <span>
                <Time at={gate.created_at} />
                {gate.owner && ` by ${gate.owner}`}
            </span>
            {!gate.benchmarks.length && (
                <RunLinks
                    candidate={candidate}
                    baseline={baseline?.experiment_id ?? null}
                    isDecided={Boolean(gate.verdict)}
                />
            )}
            {gate.accepted && (
                <Tag tone="info">
                    {gate.is_baseline ? 'accepted' : 'accepted earlier'}
                    {acceptor && ` by ${acceptor}`}
                </Tag>
            )}
            {gate.pinned && <Tag tone="info">pinned</Tag>}
        </>
    );
}

export function GatePage({ id }: { id: number }): VNode {
    const resource = useResource<Gate>(`/v1/gates/${id}`, {
        refresh: (gate) => (isUnfinished(gate) ? LIVE : IDLE),
    });
    const gate = resource.data;
    if (!gate)
        return (
            <Page title={`Gate ${id}`} parent={GATES}>
                <Loaded resource={resource}>{() => null}</Loaded>
            </Page>
        );
    const actions = (
        <>
            <Decisions gate={gate} reload={resource.reload} />
            <Download path={`/v1/gates/${id}?format=markdown`} name={`gate-${id}.md`}>
                Report
            </Download>
        </>
    );
    return (
        <Page
            title={commitName(gate.commit, id)}
            parent={gate.series ? { title: gate.series, href: links.series(gate.series) } : GATES}
            badge={<State state={stateOf(gate)} />}
            lead={<Lead gate={gate} />}
            actions={actions}
        >
            <Warnings warnings={gate.warnings} />
            <Notice tone={toneOf(stateOf(gate))}>
                <p>{summaryOf(gate)}</p>
                {gate.notes.map((note) => (
                    <p key={note} class="advice">
                        <Prose text={note} />
                    </p>
                ))}
            </Notice>
            <Benchmarks benchmarks={gate.benchmarks} />
            <Checks checks={gate.checks} />
            <Growth
                title="Functions that grew"
                hint="The likeliest cause comes first."
                heading="Function"
                rows={gate.functions}
                nameOf={(row) => <FunctionName {...row} />}
            />
            <Growth
                title="Parts of the CPI stack that grew"
                hint="What the extra cycles were spent waiting for."
                heading="Part"
                rows={gate.cpi_stack}
                nameOf={({ name }) => title(name)}
            />
        </Page>
    );
}
