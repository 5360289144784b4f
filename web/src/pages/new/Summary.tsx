// What the form comes to, and the buttons that send it.

import type { VNode } from 'preact';

import type { SweepCheck } from '../../api/types';
import { plural, sentence } from '../../lib/format';
import { curlLine } from '../../model/curl';
import { useDenial } from '../../model/session';
import { Action, Snippet } from '../../ui/controls';
import { Icon } from '../../ui/Icon';
import { Card, Facts, Notice, Warnings } from '../../ui/layout';
import { Skipped } from '../compare/Skipped';
import { type Plan, SKIP_INVALID, valueName } from './draft';
import { useForm } from './form';

const COMBINATIONS = 'One for each combination of these values.';
const SEVERAL = 'Give any field several values, with + or with commas between numbers, to make a';

function wordsOf({ route, runs }: Plan): [title: string, hint: string, button: string] {
    if (route === '/v1/experiments')
        return ['One experiment', `${SEVERAL} sweep.`, 'Run experiment'];
    if (route === '/v1/sweeps')
        return [`A sweep of ${plural(runs, 'experiment')}`, COMBINATIONS, 'Run sweep'];
    if (runs > 1) return [`A suite of ${plural(runs, 'benchmark')}`, COMBINATIONS, 'Run gate'];
    return ['One gate', `${SEVERAL} suite.`, 'Run gate'];
}

interface SummaryProps {
    plan: Plan;
    busy: boolean;
    /** What the server said of the sweep as it now stands. */
    checked?: SweepCheck;
    onCheck: () => Promise<void>;
}

function SweepChoices({ checked, onCheck }: SummaryProps): VNode {
    const { fields, set } = useForm();
    return (
        <>
            <div class="section-head">
                <label class="labelled">
                    <input
                        type="checkbox"
                        checked={fields.has(SKIP_INVALID)}
                        onChange={({ currentTarget }) => {
                            set({ [SKIP_INVALID]: currentTarget.checked ? ['true'] : [] });
                        }}
                    />
                    Skip impossible combinations
                </label>
                <Action label="Check" denied={useDenial()} run={onCheck} />
            </div>
            {checked && (
                <>
                    <Notice tone="good">
                        <p role="status">
                            It would make {plural(checked.total, 'run')}. Nothing was queued.
                        </p>
                    </Notice>
                    <Warnings warnings={checked.warnings} />
                    <Skipped skipped={checked.skipped} open />
                </>
            )}
        </>
    );
}

export function Summary(props: SummaryProps): VNode {
    const { plan, busy } = props;
    const form = useForm();
    const denied = useDenial();
    const [title, hint, button] = wordsOf(plan);
    const isGate = plan.route === '/v1/gates';
    const line = isGate
        ? curlLine(`${plan.route}?wait=600&check=true`, plan.parts, ['--fail-with-body'])
        : curlLine(`${plan.route}?wait=600`, plan.parts);
    return (
        <Card title={title} hint={hint}>
            {plan.varied.length > 0 && (
                <Facts
                    rows={plan.varied.map(({ path, values }) => [
                        path,
                        values.map((value) => valueName(form, value)).join(', '),
                    ])}
                />
            )}
            {plan.route === '/v1/sweeps' && <SweepChoices {...props} />}
            {form.error?.path === '' && (
                <Notice tone="bad">
                    <p id="field-error">{sentence(form.error.message)}</p>
                </Notice>
            )}
            <button
                class="button button-primary button-large"
                disabled={Boolean(denied)}
                aria-busy={busy}
            >
                <Icon name="play" />
                {busy ? 'Sending…' : button}
            </button>
            {denied && <p class="hint">{denied}</p>}
            <div>
                <h3>The same with curl</h3>
                <Snippet label="curl line" text={line} />
            </div>
        </Card>
    );
}
