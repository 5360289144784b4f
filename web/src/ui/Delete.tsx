import type { VNode } from 'preact';

import { remove } from '../api/client';
import { go } from '../lib/address';
import { Action } from './controls';

interface DeleteProps {
    path: string;
    /** What the question calls it, such as "sweep 3". */
    what: string;
    /** What goes with it, and what stays. */
    consequence: string;
    /** The page to go to afterwards. */
    parent: { href: string };
    denied?: string;
}

/** Deletes the thing that a page shows, once the reader agrees. */
export function Delete({ path, what, consequence, parent, denied }: DeleteProps): VNode {
    const question = {
        title: `Delete ${what}?`,
        text: `${consequence} This cannot be undone.`,
        agree: 'Delete',
    };
    const discard = async (): Promise<void> => {
        await remove(path);
        go(parent.href);
    };
    return (
        <Action
            look="icon"
            icon="trash"
            label="Delete"
            denied={denied}
            question={question}
            run={discard}
        />
    );
}
