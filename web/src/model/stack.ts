// The parts of the CPI stack.

import { title } from '../lib/format';

const PARTS = new Map([
    ['base', { colour: 'faint', meaning: 'widths, units and short dependences' }],
    ['execute', { colour: 'series-0', meaning: 'multiplication and floating point' }],
    ['branch', { colour: 'series-1', meaning: 'refilling the pipeline' }],
    ['l1i', { colour: 'series-4', meaning: 'instruction misses' }],
    ['itlb', { colour: 'series-6', meaning: "instructions' pages" }],
    ['l1d', { colour: 'series-2', meaning: 'data from the next level' }],
    ['l2', { colour: 'series-3', meaning: 'data from memory' }],
    ['dtlb', { colour: 'series-5', meaning: 'data pages' }],
]);

export interface Share {
    name: string;
    colour: string;
    meaning: string;
    value: number;
}

export const stackOf = (parts: Record<string, number | null>): Share[] =>
    Object.entries(parts).map(([part, value]) => ({
        name: title(part),
        value: value ?? 0,
        ...(PARTS.get(part) ?? { colour: 'series-7', meaning: '' }),
    }));

export const totalOf = (shares: Share[]): number =>
    shares.reduce((sum, { value }) => sum + value, 0);
