// The four figures that matter most, each explained in a line.

import type { VNode } from 'preact';

import { post } from '../../api/client';
import type { Experiment, Interval, Result } from '../../api/types';
import { go, links } from '../../lib/address';
import * as format from '../../lib/format';
import { isUnfinished } from '../../model/experiment';
import { progressText } from '../../model/progress';
import { useDenial } from '../../model/session';
import { Action } from '../../ui/controls';
import { Stat } from '../../ui/layout';

const ipcRange = ({ low, high }: NonNullable<Interval>): string =>
    format.isKnown(high) ? ` (${format.cpi(low)} to ${format.cpi(high)})` : '';

export function Cpi({ result }: { result: Result }): VNode {
    const { cpi, ipc, exact, error, complete, guest } = result;
    const explanation = !cpi
        ? 'This policy does not time the program.'
        : exact
          ? 'Cycles per instruction, from full detail.'
          : format.isKnown(cpi.low)
            ? `Cycles per instruction: ${format.cpi(cpi.low)} to ${format.cpi(cpi.high)}.`
            : 'Cycles per instruction, with no error bar.';
    const confidence = exact ? '' : ` at ${format.share(cpi?.confidence)} confidence`;
    const aside = !complete
        ? 'of only the part that ran'
        : guest.exit_code
          ? `of a run that exited with ${guest.exit_code}`
          : format.isKnown(error.estimated) && format.errorBar(error.estimated) + confidence;
    return (
        <Stat label="CPI" value={format.cpi(cpi?.value)} aside={aside}>
            {explanation}
            {ipc && <br />}
            {ipc && `IPC ${format.cpi(ipc.value)}${exact ? '' : ipcRange(ipc)}.`}
        </Stat>
    );
}

interface HeadlineProps {
    experiment: Experiment;
    result: Result;
    /** The detailed run that it still waits for, or that failed. */
    reference?: Experiment;
}

function Unmeasured({ experiment, result, reference }: HeadlineProps): VNode {
    const denied = useDenial();
    const measure = async (): Promise<void> => {
        const definition = JSON.stringify({ ...experiment.definition, reference: true });
        go(links.experiment((await post<Experiment>('/v1/experiments', definition)).id));
    };
    if (!result.cpi) return <>There is no CPI to check.</>;
    if (!reference)
        return (
            <>
                Only a detailed run can show it.{' '}
                <Action look="link" label="Run one" denied={denied} run={measure} />
            </>
        );
    const standing =
        reference.status === 'running'
            ? `is running: ${progressText(reference.progress)}`
            : `${isUnfinished(reference) ? 'is' : 'ended as'} ${reference.status}`;
    return (
        <>
            Its <a href={links.experiment(reference.id)}>detailed run</a> {standing}.
        </>
    );
}

function TrueError(props: HeadlineProps): VNode {
    const { error, exact, complete } = props.result;
    const [measured, against] = [error.measured?.cpi, props.experiment.measured_against];
    if (!complete)
        return (
            <Stat label="True error" value={format.UNKNOWN}>
                The time limit ended the run early.
            </Stat>
        );
    if (exact)
        return (
            <Stat label="True error" value="None">
                Nothing in it is estimated.
            </Stat>
        );
    if (!format.isKnown(measured) || !against)
        return (
            <Stat label="True error" value={format.UNKNOWN}>
                <Unmeasured {...props} />
            </Stat>
        );
    // The interval is about the estimate, while the error is relative to the reference.
    const held = Math.abs(measured / (1 + measured)) <= (error.estimated ?? 0);
    const verdict = `${held ? 'inside' : 'outside'} the error bar`;
    return (
        <Stat
            label="True error"
            value={format.signedPercent(measured)}
            aside={format.isKnown(error.estimated) && verdict}
        >
            The CPI against that of a <a href={links.experiment(against)}>detailed run</a>.
        </Stat>
    );
}

function Speed({ result: { speedup, cost } }: { result: Result }): VNode {
    const value = speedup.measured ?? speedup.estimated;
    const spent = `${format.duration(cost.cpu_seconds)} of CPU time`;
    const isCompared = format.isKnown(value) && value !== 1;
    const isMeasured = format.isKnown(speedup.measured);
    return (
        <Stat
            label="Speed-up"
            value={format.times(value)}
            aside={isCompared && (isMeasured ? 'measured' : 'estimated')}
        >
            {isCompared
                ? `${spent}, against ${format.duration(cost.cpu_seconds * value)} in full detail.`
                : `It took ${spent}.`}
        </Stat>
    );
}

export function Headline(props: HeadlineProps): VNode {
    const { result } = props;
    return (
        <div class="card stats">
            <Cpi result={result} />
            <TrueError {...props} />
            <Speed result={result} />
            <Stat
                label="Instructions"
                value={format.count(result.instructions)}
                aside={result.cycles && `in ${format.count(result.cycles.value)} cycles`}
            >
                Exactly {format.whole(result.instructions)} were committed.
            </Stat>
        </div>
    );
}
