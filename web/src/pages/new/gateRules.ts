// What a gate takes besides a definition, as rows like those of the server's option tables.

import type { Option } from '../../model/options';

const text = (description: string, usual?: string): Option => ({
    'x-kind': 'text',
    description,
    default: usual,
});

export const RULES = {
    series: text('The history that it joins. A new name starts one.'),
    threshold: text('The rise allowed.', '2%'),
    baseline: text(
        "By default the series'. Or an experiment's number, or `latest` to pass over a pin. A suite's programs pair with these in order.",
    ),
    metrics: text('What to watch: `cycles,l2_misses:10%`.', 'cycles'),
    ceilings: {
        'x-kind': 'map',
        description: 'The most allowed, whatever the baseline: `cycles=2G`.',
    },
    base_branch: text("Whose runs are baselines. By default the series'."),
    base_commit: text("Judge against the series' run of this commit."),
    rounds: text('The most rounds of sampling.', '4'),
} satisfies Record<string, Option>;

/** A gate decides these for itself, or has no use for them. */
const NOT_OFFERED = ['reference', 'clock_check'];
const LAYOUTS = 4;

export function gateOptions(options: Option): Option {
    const rows = Object.entries(options.properties ?? {})
        .filter(([name]) => !NOT_OFFERED.includes(name))
        .map(
            ([name, row]) =>
                [name, name === 'layouts' ? { ...row, default: LAYOUTS } : row] as const,
        );
    return { properties: { ...RULES, ...Object.fromEntries(rows) } };
}
