// A short stretch of a finished run's pipeline, on request.

import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';

import { asApiError } from '../../api/client';
import type { Definition, Experiment, Result } from '../../api/types';
import { sentence, whole } from '../../lib/format';
import { saveFile } from '../../lib/save';
import { parseKanata } from '../../model/kanata';
import { type Option, quantityOf, valueText } from '../../model/options';
import { progressText } from '../../model/progress';
import { useDenial } from '../../model/session';
import { DETAILED_WARMING, type Stretch, trace } from '../../model/trace';
import { refusal, Select } from '../../ui/controls';
import { Card, Notice } from '../../ui/layout';
import { PipelineDiagram } from './PipelineDiagram';

const COUNT: Option = { 'x-kind': 'count' };
const LENGTHS = ['50', '100', '200', '500'];
/** Past most programs' start-up, and still reached at once. */
const LATEST_SUGGESTED = 10_000_000;

/** A round number near the middle of a short run. */
function suggestedStart(instructions: number): number {
    const power = 10 ** Math.floor(Math.log10(Math.max(1, instructions / 2)));
    return Math.min(LATEST_SUGGESTED, Math.floor(instructions / 2 / power) * power);
}

interface Tracing {
    progress?: string;
    log?: string;
    error?: string;
}

function Trace({ definition, stretch }: { definition: Definition; stretch: Stretch }): VNode {
    const [{ progress, log, error }, setTracing] = useState<Tracing>({});
    useEffect(() => {
        const controller = new AbortController();
        const show = (tracing: Tracing): void => {
            if (!controller.signal.aborted) setTracing(tracing);
        };
        const onProgress = (run: Experiment): void => {
            show({ progress: run.status === 'queued' ? 'queued' : progressText(run.progress) });
        };
        show({});
        void trace(definition, stretch, controller.signal, onProgress)
            .then(
                (text) => ({ log: text }),
                (thrown: unknown) => ({ error: asApiError(thrown).message }),
            )
            .then(show);
        return () => {
            controller.abort();
        };
    }, [stretch]);
    const instructions = useMemo(() => parseKanata(log ?? ''), [log]);

    if (error) return <Notice tone="bad">{sentence(error)}</Notice>;
    if (log === undefined) return <p class="loading">Simulating: {progress ?? 'starting'}…</p>;
    const save = (): void => {
        saveFile(new Blob([log]), 'pipeline.kanata');
    };
    return (
        <>
            <PipelineDiagram instructions={instructions} />
            <p class="hint">
                From instruction {whole(stretch.start)}.{' '}
                {stretch.start > DETAILED_WARMING &&
                    `The ${whole(DETAILED_WARMING)} before it ran in detail, and all earlier ones warmed the caches and predictors. `}
                <button type="button" class="link" onClick={save}>
                    Download for Konata
                </button>
            </p>
        </>
    );
}

export function Pipeline({
    definition,
    result,
}: {
    definition: Definition;
    result: Result;
}): VNode {
    const [start, setStart] = useState(valueText(COUNT, suggestedStart(result.instructions)));
    const [length, setLength] = useState('100');
    const [asked, setAsked] = useState<Stretch>();
    const first = quantityOf(COUNT, start.trim().replaceAll(',', ''));
    const isValid = Number.isInteger(first) && first >= 0 && first < result.instructions;
    const denied = useDenial();
    return (
        <Card title="Pipeline" hint="Simulates a short stretch again, to show each instruction.">
            <form
                class="labelled"
                onSubmit={(event) => {
                    event.preventDefault();
                    setAsked({ start: first, length: Number(length) });
                }}
            >
                <Select
                    label="Instructions to draw"
                    value={length}
                    options={LENGTHS.map((one) => [one, `${one} instructions`])}
                    onChange={setLength}
                />
                from
                <input
                    aria-label="First instruction"
                    aria-invalid={!isValid}
                    size={10}
                    value={start}
                    onInput={({ currentTarget }) => {
                        setStart(currentTarget.value);
                    }}
                />
                <button class="button" disabled={!isValid} {...refusal(denied)}>
                    Draw
                </button>
                {!isValid && (
                    <span class="field-error" role="alert">
                        Give a whole number under {whole(result.instructions)}, the run's length.
                    </span>
                )}
            </form>
            {asked && <Trace definition={definition} stretch={asked} />}
        </Card>
    );
}
