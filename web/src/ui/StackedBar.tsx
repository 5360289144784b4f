import type { VNode } from 'preact';

import { percent } from '../lib/format';
import { type Share, totalOf } from '../model/stack';

/** The shares side by side, filling `fill` of the width. */
export function StackedBar({ shares, fill }: { shares: Share[]; fill?: number }): VNode {
    const total = totalOf(shares);
    return (
        <span
            class={`stacked ${fill === undefined ? '' : 'stacked-thin'}`}
            style={{ width: `${(fill ?? 1) * 100}%` }}
            aria-hidden="true"
        >
            {shares
                .filter(({ value }) => value > total / 2000)
                .map(({ name, colour, value }) => (
                    <span
                        key={name}
                        title={`${name}: ${percent(value / total)}`}
                        style={{ flexGrow: (1000 * value) / total, background: `var(--${colour})` }}
                    />
                ))}
        </span>
    );
}
