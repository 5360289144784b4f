// The chart of a series: one metric by commit, with its band, its limit and the verdicts.

import type { Gate, GateCheck } from '../../api/types';
import { links } from '../../lib/address';
import * as format from '../../lib/format';
import { commitName, formatsOf, judgedValue, stateOf } from '../../model/gate';
import type { Chart, Layer, Point } from '../../plot/model';

const LOOKS = {
    pass: { colour: 'good', shape: undefined },
    fail: { colour: 'bad', shape: 'cross' },
    inconclusive: { colour: 'warn', shape: 'ring' },
    incomparable: { colour: 'faint', shape: 'ring' },
} as const;

/** What a series' history follows: a metric, and in a suite, of one benchmark. */
export interface Watched {
    metric: string;
    benchmark: string | null;
}

/** Its check against a threshold, or else against a ceiling. */
export function checkOf(gate: Gate, { metric, benchmark }: Watched): GateCheck | undefined {
    const checks = gate.checks.filter(
        (check) => check.metric === metric && check.benchmark === benchmark,
    );
    return checks.find(({ kind }) => kind === 'threshold') ?? checks[0];
}

/** `gates` are oldest first. */
export function historyChart(gates: Gate[], watched: Watched): Chart {
    const { metric, benchmark } = watched;
    const { show, tick } = formatsOf(metric);
    const dots: Point[] = [];
    const limits: Point[] = [];
    for (const [x, gate] of gates.entries()) {
        const check = checkOf(gate, watched);
        if (!check) continue;
        const { change, limit, verdict } = check;
        const candidate = judgedValue(check);
        if (format.isKnown(limit)) limits.push({ x: x - 0.5, y: limit }, { x: x + 0.5, y: limit });
        if (!candidate || !gate.verdict) continue;
        const describe = (): string[] => [
            `${commitName(gate.commit, gate.id)}: ${stateOf(gate)}`,
            `${format.title(metric)} ${show(candidate.value)}`,
            ...(change ? [`${format.signedPercent(change.value)} against its baseline`] : []),
            ...(gate.branch ? [`On ${gate.branch}`] : []),
        ];
        const { value: y, low, high } = candidate;
        // In a suite, another benchmark may have decided the gate.
        const look = LOOKS[benchmark === null ? gate.verdict : verdict];
        dots.push({ x, y, low, high, ...look, describe, href: links.gate(gate.id) });
    }

    const course = dots.map(({ x, y, low, high }) => ({ x, y, low, high }));
    const layers: Layer[] = [
        { kind: 'band', points: course, colour: 'accent', opacity: 0.14, name: 'Interval' },
        { kind: 'line', points: course, colour: 'accent', opacity: 0.7 },
        { kind: 'line', points: limits, colour: 'bad', width: 1, dashed: true, name: 'Threshold' },
        // The band shows the intervals, unless there is only one.
        {
            kind: 'dots',
            points: dots.map((dot) => (dots.length > 1 ? { ...dot, low: null } : dot)),
            colour: 'good',
        },
    ];
    const keys = Object.entries(LOOKS)
        .filter(([, { colour }]) => dots.some((dot) => dot.colour === colour))
        .map(([verdict, look]) => ({ name: format.capitalised(verdict), ...look }));
    const nameAt = (x: number): string => {
        const gate = gates[x];
        return gate ? commitName(gate.commit, gate.id) : '';
    };
    return {
        x: { label: 'Commit', format: nameAt, ordinal: true, range: [-0.5, gates.length - 0.5] },
        y: {
            label: format.title(metric) + (benchmark === null ? '' : ` of ${benchmark}`),
            format: tick,
        },
        layers,
        keys,
    };
}
