// What `make accuracy` measures, and the targets that it holds each policy to.

/**
 * @typedef {object} Row
 * @property {string} name
 * @property {Record<string, unknown>} policy
 * @property {(instructions: number) => object} [budget] for a program of that length
 * @property {string[]} [configs] by default the out-of-order presets
 * @property {Record<string, unknown>} [against] a policy that takes the place of `detailed`
 * @property {number} mean the greatest mean of the absolute CPI errors
 * @property {number} worst
 * @property {number} [speedup] the least geometric mean
 */

export const OUT_OF_ORDER = ['ev6', 'beers', 'wide8'];

/** @type {Row[]} */
export const ROWS = [
    {
        name: 'auto',
        policy: { name: 'auto', library: false }, // in a sweep too
        budget: () => ({ instructions: 30e6 }),
        mean: 0.0025,
        worst: 0.01,
    },
    { name: 'smarts', policy: { name: 'smarts' }, mean: 0.0064, worst: 0.03 },
    ...['fixed', 'variable'].map((mode) => ({
        name: `autoregressive-${mode}`,
        policy: { name: 'autoregressive', mode },
        mean: 0.0076,
        worst: 0.03,
    })),
    ...['checkpoints', 'rate'].map((mode) => ({
        name: `expert-${mode}`,
        policy: { name: 'expert', mode },
        mean: 0.009,
        worst: 0.053,
    })),
    {
        name: 'b2sim',
        policy: { name: 'b2sim' },
        configs: ['inorder'],
        mean: 0.0057,
        worst: 0.02,
        speedup: 3.3,
    },
    {
        name: 'beers',
        policy: { name: 'beers' },
        budget: (instructions) => ({ instructions: Math.ceil(instructions / 10) }),
        mean: 0.0168,
        worst: 0.06,
    },
    { name: 'simpoint', policy: { name: 'simpoint', warmup: 'full' }, mean: 0.02, worst: 0.06 },
    {
        name: 'periodic-mse',
        policy: { name: 'periodic', warmup: { name: 'mse', probability: 0.999 } },
        against: { name: 'periodic', warmup: 'full' },
        mean: 0.003,
        worst: 0.02,
        speedup: 1,
    },
];

/** Over many seeds, at least the share `held` of the intervals must hold the detailed CPI. */
export const COVERAGE = {
    name: 'coverage',
    policy: { name: 'auto' },
    budget: () => ({ error: 0.01, confidence: 0.95 }),
    held: 0.93,
};
