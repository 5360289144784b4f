// A stretch of a finished run's pipeline comes from a second, short run, which is then deleted.

import { ApiError, post, request, requestJson, send } from '../api/client';
import type { Definition, Experiment } from '../api/types';
import { isUnfinished } from './experiment';

/** Instructions in detail before the stretch, to fill the pipeline and the queues. */
export const DETAILED_WARMING = 100_000;

export interface Stretch {
    /** From the start of the region. */
    start: number;
    length: number;
}

export function tracingDefinition(definition: Definition, { start, length }: Stretch): object {
    const { region } = definition;
    const warmed = Math.max(0, start - DETAILED_WARMING);
    const end = Math.min(start + length, region.length ?? Infinity);
    return {
        ...definition,
        name: 'A trace of the pipeline',
        labels: {},
        policy: { name: 'detailed', trace_start: start - warmed, trace_length: length },
        budget: {},
        region: {
            ...region,
            skip: region.skip + warmed,
            length: end - warmed,
            warm: region.warm || warmed > 0,
        },
        reference: false,
    };
}

/** Gives the Kanata log. The run is deleted however this ends, and when the tab is closed. */
export async function trace(
    definition: Definition,
    stretch: Stretch,
    signal: AbortSignal,
    onProgress: (run: Experiment) => void,
): Promise<string> {
    const body = JSON.stringify(tracingDefinition(definition, stretch));
    let run = await post<Experiment>('/v1/experiments', body);
    const path = `/v1/experiments/${run.id}`;
    const discard = (): Promise<unknown> =>
        send(path, { method: 'DELETE', keepalive: true }).catch(() => undefined);
    const onLeave = (): void => void discard();
    addEventListener('pagehide', onLeave);
    try {
        while (isUnfinished(run)) {
            onProgress(run);
            run = await requestJson<Experiment>(`${path}?wait=1`, { signal });
        }
        if (!run.result) throw new ApiError(run.failure?.message ?? 'The trace was cancelled');
        return await (await request(`${path}/files/pipeline.kanata`, { signal })).text();
    } finally {
        removeEventListener('pagehide', onLeave);
        await discard();
    }
}
