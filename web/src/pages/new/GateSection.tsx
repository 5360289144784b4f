import type { VNode } from 'preact';

import { Card } from '../../ui/layout';
import { Field, FieldFold } from './fields';
import { RULES } from './gateRules';

const FOLDED = ['metrics', 'ceilings', 'base_branch', 'base_commit', 'rounds'] as const;

export function GateSection(): VNode {
    return (
        <Card
            title="Gate"
            hint="The labels commit and branch, under Details, place it in its series."
        >
            <div class="fields">
                <Field path="series" option={RULES.series} single />
                <Field path="threshold" option={RULES.threshold} single />
                <Field
                    path="baseline"
                    option={RULES.baseline}
                    invitation="An earlier build"
                    single
                />
            </div>
            <FieldFold
                title="More rules"
                note="Metrics, ceilings and the base."
                paths={[...FOLDED]}
            >
                <div class="fields">
                    {FOLDED.map((name) => (
                        <Field
                            key={name}
                            path={name}
                            option={RULES[name]}
                            single={name !== 'ceilings'}
                        />
                    ))}
                </div>
            </FieldFold>
        </Card>
    );
}
