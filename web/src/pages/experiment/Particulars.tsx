// The rest of an experiment, folded away.

import type { VNode } from 'preact';

import type { Experiment } from '../../api/types';
import * as format from '../../lib/format';
import { useCatalogue } from '../../model/catalogue';
import { namedChangesOf } from '../../model/experiment';
import { Snippet } from '../../ui/controls';
import { Facts, Fold } from '../../ui/layout';

const MOST_SETTINGS = 100;

function rowsOf<T>(object: Record<string, T>, show: (value: T) => string): [string, string][] {
    return Object.entries(object).map(([name, value]) => [name, show(value)]);
}

/** Lists and objects are left to the JSON. */
function finding(value: unknown): string {
    if (typeof value === 'number')
        return (Number.isInteger(value) ? format.whole : format.plain)(value);
    return typeof value === 'string' || typeof value === 'boolean' ? String(value) : '';
}

export function Particulars({ experiment }: { experiment: Experiment }): VNode {
    const { definition, result } = experiment;
    const changes = namedChangesOf(experiment, useCatalogue()).slice(0, MOST_SETTINGS);
    return (
        <div class="card folds">
            <Fold title="Definition" note="How it differs from the defaults, and the whole of it.">
                <Facts rows={changes} />
                <Snippet label="definition" text={JSON.stringify(definition, null, 2)} />
            </Fold>
            {result && (
                <Fold title="Method" note="What the policy found.">
                    <Facts
                        columns
                        rows={rowsOf(
                            { ...result.policy, engine_version: result.engine_version },
                            finding,
                        )}
                    />
                </Fold>
            )}
            {result?.instruction_mix && (
                <Fold title="Instruction mix" note="The share of each class.">
                    <Facts columns rows={rowsOf(result.instruction_mix, format.percent)} />
                </Fold>
            )}
            {result?.threads && result.threads.length > 1 && (
                <Fold title="Threads" note="The instructions of each. They take turns on one core.">
                    <Facts
                        columns
                        rows={result.threads.map(({ id, instructions }) => [
                            id === null ? 'later threads' : `thread ${id}`,
                            format.whole(instructions),
                        ])}
                    />
                </Fold>
            )}
            {result?.counters && (
                <Fold title="Counters" note="The raw counts.">
                    <Facts columns rows={rowsOf(result.counters, format.whole)} />
                </Fold>
            )}
        </div>
    );
}
