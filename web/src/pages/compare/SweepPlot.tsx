import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';

import type { Resource } from '../../api/resource';
import type { Summary, Sweep } from '../../api/types';
import { changeQuery } from '../../lib/address';
import { whole } from '../../lib/format';
import { useCatalogue } from '../../model/catalogue';
import { isUnfinished } from '../../model/experiment';
import { Plot } from '../../plot/Plot';
import { Select } from '../../ui/controls';
import { Card, Loaded } from '../../ui/layout';
import { CPI, likeliestField, METRICS, metricsOf, MOST_LINES, sweepChart } from './sweepChart';

export interface SweepProps {
    sweep: Sweep;
    runs: Resource<Summary[]>;
    query: URLSearchParams;
}

export function SweepPlot({ sweep, runs, query }: SweepProps): VNode {
    const { options } = useCatalogue();
    const { fields } = sweep;
    const field = fields.find((path) => path === query.get('x')) ?? likeliestField(fields, options);
    const keys = useMemo(() => metricsOf(runs.data ?? [], fields), [runs.data]);
    const key = query.get('y') ?? keys[0] ?? 'cpi';
    const metric = METRICS.get(key) ?? CPI;
    const data = useMemo(
        () => runs.data && sweepChart(runs.data, options, { fields, field, metric }),
        [runs.data, field, metric],
    );

    const choices = (
        <div class="labelled">
            <Select
                label="Metric"
                value={key}
                options={[...METRICS]
                    .filter(([name]) => name === key || keys.includes(name))
                    .map(([name, { title }]) => [name, title])}
                onChange={(y) => {
                    changeQuery({ y });
                }}
            />
            {fields.length > 1 && 'against'}
            {fields.length > 1 && (
                <Select
                    label="Varied field"
                    value={field}
                    options={fields.map((path) => [path, path])}
                    onChange={(x) => {
                        changeQuery({ x });
                    }}
                />
            )}
        </div>
    );
    const title = `${metric.title} against ${field}`;
    const lines = data?.[1] ?? 0;
    const hint = [
        metric.timed && 'Whiskers are error bars, where those are wider than the dots.',
        'Each dot opens its run.',
        lines > MOST_LINES && `These are the first ${MOST_LINES} of ${whole(lines)} combinations.`,
    ];
    return (
        <Card title={title} hint={hint.filter(Boolean).join(' ')} actions={choices}>
            <div class="plot-room">
                <Loaded resource={{ data, error: runs.error }}>
                    {([chart]) =>
                        chart.layers.some(({ points }) => points.length) ? (
                            <Plot chart={chart} label={title} />
                        ) : (
                            <p class="loading">
                                No run has this figure{isUnfinished(sweep) && ' yet'}.
                            </p>
                        )
                    }
                </Loaded>
            </div>
        </Card>
    );
}
