import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';

import { useResource } from '../../api/resource';
import type { Experiment, Items, Result, Sample } from '../../api/types';
import { plural } from '../../lib/format';
import { Plot } from '../../plot/Plot';
import { Download } from '../../ui/controls';
import { Card, Loaded } from '../../ui/layout';
import { timelineChart } from './timelineChart';

const TITLE = 'CPI along the run';

const pathOf = (id: number): string => `/v1/experiments/${id}/samples`;

export function Timeline(props: { experiment: Experiment; result: Result }): VNode | null {
    const { experiment, result } = props;
    const against = result.exact ? null : experiment.measured_against;
    const samples = useResource<Items<Sample>>(pathOf(experiment.id));
    const reference = useResource<Items<Sample>>(against ? pathOf(against) : undefined).data;
    const data = useMemo(
        () => samples.data && timelineChart(result, samples.data.items, reference?.items),
        [samples.data, reference],
    );
    if (!result.policy.samples) return null;

    const hint = result.exact
        ? `${result.complete ? 'The whole run' : 'All that ran'} was simulated in detail.`
        : `${plural(result.policy.samples, 'sample')} simulated in detail` +
          (reference ? ', drawn over a fully detailed run.' : '.');
    const download = (
        <Download path={pathOf(experiment.id)} name={`samples-${experiment.id}.json`}>
            Samples
        </Download>
    );
    return (
        <Card title={TITLE} hint={hint} actions={download}>
            <div class="plot-room">
                <Loaded resource={{ data, error: samples.error }}>
                    {(chart) => <Plot chart={chart} label={TITLE} />}
                </Loaded>
            </div>
        </Card>
    );
}
