import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

import { request } from '../../api/client';
import type { Series } from '../../api/types';
import { useDenial, useSession } from '../../model/session';
import { Action } from '../../ui/controls';
import { Fold } from '../../ui/layout';

interface MembersProps {
    series: Series;
    path: string;
    onChange: () => void;
}

/** Who may accept and pin, besides the owner. Without tokens, everyone may. */
export function Members({
    series: { owner, members },
    path,
    onChange,
}: MembersProps): VNode | null {
    const [typed, setTyped] = useState<string>();
    const denied = useDenial([owner]);
    if (!useSession()?.tokens_required) return null;
    const text = typed ?? members.join(', ');
    const save = async (): Promise<void> => {
        const body = JSON.stringify({ members: text.split(/[\s,]+/).filter(Boolean) });
        await request(path, { method: 'PATCH', body });
        setTyped(undefined);
        onChange();
    };
    return (
        <div class="card folds">
            <Fold
                title="Members"
                note={members.join(', ') || 'Only its owner or an admin may accept and pin.'}
            >
                <div class="labelled">
                    Tokens that may also accept and pin
                    <input
                        aria-label="Members"
                        size={40}
                        readOnly={Boolean(denied)}
                        value={text}
                        onInput={({ currentTarget }) => {
                            setTyped(currentTarget.value);
                        }}
                    />
                    <Action label="Save" denied={denied} run={save} />
                </div>
            </Fold>
        </div>
    );
}
