// The API's answers. `#openapi` is generated from openapi.yaml, and is needed only to check types.

import type { components } from '#openapi';

type Schemas = components['schemas'];

export type BinaryComparison = Schemas['BinaryComparison'];
export type ConfigComparison = Schemas['ConfigComparison'];
export type Example = Schemas['Example'];
export type Excluded = Schemas['Excluded'];
export type Failure = Schemas['Failure'];
export type FunctionComparison = Schemas['FunctionComparison'];
export type Functions = Schemas['Functions'];
export type Gate = Schemas['Gate'];
export type GateCheck = Schemas['GateCheck'];
export type GateGrowth = Schemas['GateGrowth'];
export type Health = Schemas['Health'];
export type Interval = Schemas['Interval'];
export type OutputFile = Schemas['File'];
export type PolicyComparison = Schemas['PolicyComparison'];
export type Preset = Schemas['Preset'];
export type Problem = Schemas['Problem'];
export type Progress = Schemas['Progress'];
export type Queue = Schemas['Queue'];
export type Result = Schemas['Result'];
export type Sample = Schemas['Samples']['items'][number];
export type Series = Schemas['Series'];
export type Session = Schemas['Session'];
export type Speedup = Schemas['Speedup'];
export type Summary = Schemas['ExperimentSummary'];
export type Sweep = Schemas['Sweep'];
export type SweepCheck = Schemas['SweepCheck'];
export type Worker = Schemas['Worker'];

/** The schema describes what may be sent. What comes back has every default filled in. */
export interface Definition {
    name: string | null;
    labels: Record<string, string>;
    binary: string;
    input: { args: string[] };
    config: { preset: string | null; simplescalar: string | null };
    policy: { name: string };
    region: { skip: number; length: number | null; warm: boolean };
    budget: { instructions: number | null; error: number | null };
}

export type Experiment = Omit<Schemas['Experiment'], 'definition'> & {
    definition: Definition;
};

export interface Items<T> {
    items: T[];
    next?: string | null;
}

/** What knows the names of its uploads, by the paths of their fields. */
export type Named = Pick<Summary, 'file_names'>;
