// What can be done about a gate.

import type { VNode } from 'preact';

import { post, remove } from '../../api/client';
import type { Gate } from '../../api/types';
import { isUnfinished } from '../../model/experiment';
import { keepersOf } from '../../model/gate';
import { useDenial } from '../../model/session';
import { Action } from '../../ui/controls';
import { Delete } from '../../ui/Delete';
import type { Question } from '../../ui/overlays';
import { GATES } from './GatesPage';

const isPinnedElsewhere = ({ series_pin: pin, id }: Gate): boolean => pin !== null && pin !== id;

const pinMoves = (gate: Gate): string =>
    isPinnedElsewhere(gate)
        ? ` The series is pinned to gate ${gate.series_pin ?? ''}, and the pin moves to this one.`
        : '';

export const accepting = (gate: Gate): Question => ({
    title: 'Make this run the baseline?',
    text: `Later gates of the series are judged against it. Its own verdict stays.${pinMoves(gate)}`,
    agree: isPinnedElsewhere(gate) ? 'Accept and move the pin' : 'Accept',
});

const pinning = (gate: Gate): Question => ({
    title: 'Pin this run as the baseline?',
    text: `Later gates are judged against it however many pass, so small regressions cannot add up unseen.${pinMoves(gate)}`,
    agree: 'Pin',
});

export function Decisions({ gate, reload }: { gate: Gate; reload: () => void }): VNode | null {
    const path = `/v1/gates/${gate.id}`;
    const act = (verb: string) => () => post(`${path}/${verb}`).then(reload);
    const denied = useDenial(
        isUnfinished(gate) || !gate.series ? [gate.owner, gate.series_owner] : keepersOf(gate),
    );
    if (isUnfinished(gate))
        return <Action icon="stop" label="Cancel" denied={denied} run={act('cancel')} />;
    if (!gate.series)
        return (
            <Delete
                path={path}
                what="this gate"
                consequence="Its experiments stay."
                parent={GATES}
                denied={denied}
            />
        );
    // Only a run that gave figures can be judged against.
    if (!gate.checks.some(({ candidate }) => candidate)) return null;
    return (
        <>
            {!gate.is_baseline && (
                <Action
                    icon="check"
                    label="Accept as baseline"
                    denied={denied}
                    question={accepting(gate)}
                    run={act('accept')}
                />
            )}
            {gate.pinned ? (
                <Action
                    label="Unpin"
                    denied={denied}
                    run={() => remove(`${path}/pin`).then(reload)}
                />
            ) : (
                gate.accepted && (
                    <Action
                        label="Pin as baseline"
                        denied={denied}
                        question={pinning(gate)}
                        run={act('pin')}
                    />
                )
            )}
        </>
    );
}
