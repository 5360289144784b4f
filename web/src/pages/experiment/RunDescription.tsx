import type { VNode } from 'preact';

import type { Experiment } from '../../api/types';
import { href } from '../../lib/address';
import { useCatalogue } from '../../model/catalogue';
import { changesWithin, commandOf, namedChangesOf } from '../../model/experiment';

const MOST_CHANGES_SHOWN = 3;

/** Its program, its machine and its policy, within a line of text. */
export function RunDescription({ experiment }: { experiment: Experiment }): VNode {
    const { binary, config, policy } = experiment.definition;
    const changes = namedChangesOf(experiment, useCatalogue());
    const described = (name: string | null, prefix: string): string => {
        const within = changesWithin(changes, prefix);
        const few = within.length <= MOST_CHANGES_SHOWN;
        return [name, ...(few ? within : [`${within.length} changes`])].join(', ');
    };
    return (
        <>
            <a href={href('/', { binary })} title="Its other runs">
                {commandOf(experiment)}
            </a>{' '}
            on <b>{described(config.preset, 'config')}</b> under{' '}
            <b>{described(policy.name, 'policy')}</b>
        </>
    );
}
