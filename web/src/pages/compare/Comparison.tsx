// The server's comparison of some runs, by policy or by machine.

import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';

import { IDLE, useResource } from '../../api/resource';
import type { ConfigComparison, Excluded, PolicyComparison } from '../../api/types';
import { changed, changeQuery, links, withQuery } from '../../lib/address';
import { plural, sentence } from '../../lib/format';
import { Download, Segments } from '../../ui/controls';
import { Empty, Fold, Loaded, Table } from '../../ui/layout';
import { Prose } from '../../ui/marks';
import { ByConfig } from './ByConfig';
import { ByPolicy } from './ByPolicy';

const MOST_EXCLUDED = 100;

type Compared = PolicyComparison | ConfigComparison;

function LeftOut({ runs, open }: { runs: Excluded; open: boolean }): VNode {
    return (
        <div class="card folds">
            <Fold
                title={`${plural(runs.length, 'run')} left out`}
                note="Not counted in any figure."
                open={open}
            >
                <Table class="plain">
                    <tbody>
                        {runs
                            .slice(0, MOST_EXCLUDED)
                            .map(({ id, workload, config, policy, reason }) => (
                                <tr key={id}>
                                    <td>
                                        <a href={links.experiment(id)}>
                                            {id}: {workload} on {config} under {policy}
                                        </a>
                                    </td>
                                    <td class="wide muted">
                                        <Prose text={sentence(reason)} />
                                    </td>
                                </tr>
                            ))}
                    </tbody>
                </Table>
            </Fold>
        </div>
    );
}

function Tables({ compared, query }: { compared: Compared; query: URLSearchParams }): VNode {
    if (compared.rows.length)
        return compared.by === 'policy' ? (
            <ByPolicy compared={compared} query={query} />
        ) : (
            <ByConfig compared={compared} />
        );
    return (
        <div class="card">
            <Empty title="Nothing to compare yet">
                <p>
                    {compared.by === 'policy'
                        ? 'A policy is judged against a finished detailed run of the same work. “Measure the error” in a new experiment queues one.'
                        : 'Machines are compared on finished runs of the same program and input.'}
                </p>
            </Empty>
        </div>
    );
}

interface ComparisonProps {
    filters: URLSearchParams;
    query: URLSearchParams;
    /** Some of the runs have yet to end. */
    live?: boolean;
}

export function Comparison({ filters, query, live }: ComparisonProps): VNode {
    const wanted = changed(filters, {
        by: query.get('by'),
        baseline: query.get('baseline'),
        cost: query.get('cost'),
    });
    // Outside a sweep, a run that is left out may be about to end, or may be left out for good.
    const opened = useRef(Date.now()).current;
    const interval = (): number => (live ? IDLE : Math.max(IDLE, (Date.now() - opened) / 2));
    const resource = useResource<Compared>(withQuery('/v1/compare', wanted), {
        refresh: ({ excluded }) => ((live ?? excluded.length) ? interval() : undefined),
        version: live,
        keep: true,
    });
    const report = (format: string): string =>
        withQuery('/v1/compare', changed(wanted, { format }));
    return (
        <>
            <div class="section-head">
                <Segments
                    label="Compare by"
                    value={query.get('by') ?? resource.data?.by ?? ''}
                    options={[
                        ['policy', 'By policy'],
                        ['config', 'By machine'],
                    ]}
                    onChange={(by) => {
                        changeQuery({ by, baseline: null });
                    }}
                />
                <div class="actions">
                    <Download path={report('csv')} name="comparison.csv">
                        CSV
                    </Download>
                    <span class="when-wide">
                        <Download path={report('markdown')} name="comparison.md">
                            Markdown
                        </Download>
                    </span>
                </div>
            </div>
            <Loaded resource={resource}>
                {(compared) => (
                    <>
                        <Tables compared={compared} query={query} />
                        {compared.excluded.length > 0 && (
                            <LeftOut
                                runs={compared.excluded}
                                open={!compared.rows.length && !live}
                            />
                        )}
                    </>
                )}
            </Loaded>
        </>
    );
}
