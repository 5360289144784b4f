import type { VNode } from 'preact';

import type { SweepCheck } from '../../api/types';
import { plural, sentence } from '../../lib/format';
import { useCatalogue } from '../../model/catalogue';
import { settingText, variedText } from '../../model/experiment';
import { Fold } from '../../ui/layout';
import { Prose } from '../../ui/marks';

const MOST_LISTED = 100;

/** The impossible combinations of a sweep, each with its reason. */
export function Skipped({
    skipped,
    open,
}: {
    skipped: SweepCheck['skipped'];
    open?: boolean;
}): VNode | null {
    const { options } = useCatalogue();
    if (!skipped.length) return null;
    const nameOf = (varied: Record<string, unknown>): string =>
        Object.keys(varied)
            .map((path) =>
                settingText([path, variedText(options, { varied, file_names: {} }, path)]),
            )
            .join(', ');
    return (
        <div class="card folds">
            <Fold
                title={`${plural(skipped.length, 'combination')} skipped`}
                note="They cannot run."
                open={open}
            >
                <ul class="reasons">
                    {skipped.slice(0, MOST_LISTED).map(({ varied, reason }, index) => (
                        <li key={index}>
                            {nameOf(varied)}{' '}
                            <span class="muted">
                                <Prose text={sentence(reason)} />
                            </span>
                        </li>
                    ))}
                    {skipped.length > MOST_LISTED && (
                        <li class="muted">The API lists the others.</li>
                    )}
                </ul>
            </Fold>
        </div>
    );
}
