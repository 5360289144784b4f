// The server's comparison of some runs: by policy, by machine or by build.

import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

import { IDLE, useResource } from '../../api/resource';
import type { Excluded, PolicyComparison } from '../../api/types';
import { changed, changeQuery, links, withQuery } from '../../lib/address';
import { plural, sentence } from '../../lib/format';
import { settingText } from '../../model/experiment';
import { Download, Segments, Select } from '../../ui/controls';
import { Empty, Fold, Loaded, Warnings } from '../../ui/layout';
import { Prose } from '../../ui/marks';
import { toast } from '../../ui/overlays';
import { ByPolicy } from './ByPolicy';
import { BySpeedup } from './BySpeedup';
import { MOST_ROWS } from './Matrix';
import type { Speedups } from './speedups';

const MOST_EXCLUDED = 100;

type Compared = PolicyComparison | Speedups;

/** Each way to compare, with its name and what it needs. */
const WAYS = {
    policy: [
        'By policy',
        'A policy is judged against a finished detailed run of the same work. “Measure the error” in a new experiment queues one.',
    ],
    config: ['By machine', 'Machines are compared on finished runs of the same program and input.'],
    binary: ['By build', 'Builds are compared on finished runs with the same input and machine.'],
} as const;

function LeftOut({ runs, open }: { runs: Excluded; open: boolean }): VNode {
    return (
        <div class="card folds">
            <Fold
                title={`${plural(runs.length, 'run')} left out`}
                note="Not counted in any figure."
                open={open}
            >
                <ul class="reasons">
                    {runs
                        .slice(0, MOST_EXCLUDED)
                        .map(({ id, workload, config, policy, reason }) => (
                            <li key={id}>
                                <a href={links.experiment(id)}>
                                    {id}: {workload} on {config} under {policy}
                                </a>
                                <span class="muted">
                                    <Prose text={sentence(reason)} />
                                </span>
                            </li>
                        ))}
                    {runs.length > MOST_EXCLUDED && <li class="muted">The CSV has the others.</li>}
                </ul>
            </Fold>
        </div>
    );
}

function BaselineChoice({ baseline, baselines }: Speedups): VNode {
    return (
        <label class="labelled">
            Baseline
            <Select
                label="Baseline"
                value={baseline ?? ''}
                options={baselines.slice(0, MOST_ROWS).map((title) => [title, title])}
                onChange={(title) => {
                    changeQuery({ baseline: title });
                }}
            />
        </label>
    );
}

/** Each of these comes before its own options. */
const SECTIONS = ['binary', 'input', 'config.preset', 'config', 'policy.name', 'policy', ''];

const rankOf = (path: string): number => SECTIONS.findIndex((start) => path.startsWith(start));

function Shared({ shared, engine_versions: versions }: Compared): VNode | null {
    const settings = Object.entries(shared)
        .sort(([one], [other]) => rankOf(one) - rankOf(other))
        .map(settingText);
    if (versions.length === 1) settings.push(`engine ${versions.join()}`);
    if (!settings.length) return null;
    return (
        <p class="muted" role="group" aria-label="Shared">
            All runs: {settings.join(' · ')}
        </p>
    );
}

function Tables({ compared, query }: { compared: Compared; query: URLSearchParams }): VNode {
    if (compared.rows.length)
        return compared.by === 'policy' ? (
            <ByPolicy compared={compared} query={query} />
        ) : (
            <BySpeedup compared={compared} choice={<BaselineChoice {...compared} />} />
        );
    return (
        <div class="card">
            <Empty title="Nothing to compare">
                <p>{WAYS[compared.by][1]}</p>
                {compared.by !== 'policy' && compared.baselines.length > 1 && (
                    <BaselineChoice {...compared} />
                )}
            </Empty>
        </div>
    );
}

interface OutcomeProps {
    compared: Compared;
    query: URLSearchParams;
    /** Some of the runs have yet to end. */
    live?: boolean;
    /** The warnings that the page has already given. */
    warned?: string[];
}

export function Outcome({ compared, query, live, warned }: OutcomeProps): VNode {
    return (
        <>
            <Warnings warnings={compared.warnings.filter((text) => !warned?.includes(text))} />
            <Shared {...compared} />
            <Tables compared={compared} query={query} />
            {compared.excluded.length > 0 && (
                <LeftOut runs={compared.excluded} open={!compared.rows.length && !live} />
            )}
        </>
    );
}

interface ComparisonProps extends Omit<OutcomeProps, 'compared'> {
    filters: URLSearchParams;
    /** It changes when a run is known to have gone or ended. */
    version: unknown;
}

export function Comparison({ filters, version, ...props }: ComparisonProps): VNode {
    const { query, live } = props;
    const baseline = query.get('baseline');
    const wanted = changed(filters, { by: query.get('by'), baseline, cost: query.get('cost') });
    // Outside a sweep, a run that is left out may be about to end, or may be left out for good.
    const opened = useRef(Date.now()).current;
    const interval = (): number => (live ? IDLE : Math.max(IDLE, (Date.now() - opened) / 2));
    const resource = useResource<Compared>(withQuery('/v1/compare', wanted), {
        refresh: ({ excluded }) => ((live ?? excluded.length) ? interval() : undefined),
        version: live ? live : version,
        keep: true,
    });
    useEffect(() => {
        if (!baseline || resource.error?.field !== 'baseline') return;
        toast(`${baseline} is no longer among the runs, so another is the baseline.`);
        changeQuery({ baseline: null });
    }, [resource.error]);
    const report = (format: string): string =>
        withQuery('/v1/compare', changed(wanted, { format }));
    return (
        <>
            <div class="section-head">
                <Segments
                    label="Compare by"
                    value={query.get('by') ?? resource.data?.by ?? ''}
                    options={Object.entries(WAYS).map(([by, [name]]) => [by, name])}
                    onChange={(by) => {
                        changeQuery({ by, baseline: null });
                    }}
                />
                <div class="actions">
                    <Download path={report('csv')} name="comparison.csv">
                        CSV
                    </Download>
                    <Download path={report('markdown')} name="comparison.md">
                        Markdown
                    </Download>
                </div>
            </div>
            <Loaded resource={resource}>
                {(compared) => <Outcome compared={compared} {...props} />}
            </Loaded>
        </>
    );
}
