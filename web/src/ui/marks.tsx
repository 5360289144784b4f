// Small pieces of information within a line or a cell.

import type { ComponentChildren, VNode } from 'preact';

import { href } from '../lib/address';
import { ago, capitalised, shortHash } from '../lib/format';
import { Store, useStore } from '../lib/store';
import type { Tone } from './layout';

const TONES: Record<string, Tone> = {
    running: 'info',
    done: 'good',
    pass: 'good',
    failed: 'bad',
    fail: 'bad',
    inconclusive: 'warn',
    incomparable: 'warn',
};

export const toneOf = (state: string): Tone => TONES[state] ?? 'quiet';

/** An experiment's status, or a gate's verdict. */
export function State({ state }: { state: string }): VNode {
    return <span class={`state state-${state} tone-${toneOf(state)}`}>{capitalised(state)}</span>;
}

export function Tag(props: { tone?: Tone; title?: string; children: ComponentChildren }): VNode {
    return (
        <span class={`tag tone-${props.tone ?? 'quiet'}`} title={props.title}>
            {props.children}
        </span>
    );
}

/** Each is a link to the experiments that share it. */
export function Labels({ labels }: { labels: Record<string, string> }): VNode {
    return (
        <>
            {Object.entries(labels).map(([key, value]) => (
                <a key={key} class="tag tone-quiet" href={href('/', { label: `${key}=${value}` })}>
                    {key}={shortHash(value)}
                </a>
            ))}
        </>
    );
}

const MINUTE = 60_000;
const minutes = new Store(0);
setInterval(() => {
    minutes.set(minutes.value + 1);
}, MINUTE);

export function Time({ at }: { at: string }): VNode {
    useStore(minutes);
    return (
        <time dateTime={at} title={new Date(at).toLocaleString()}>
            {ago(at)}
        </time>
    );
}

/** The server's texts, in which backticks mark code. */
export function Prose({ text = '' }: { text?: string }): VNode {
    const pieces = text.split(/`([^`]+)`/);
    return <>{pieces.map((piece, i) => (i % 2 ? <code key={i}>{piece}</code> : piece))}</>;
}

/** A bar that is filled to `share`, to show a figure beside it at a glance. */
export function Bar({ share, colour = 'accent' }: { share: number; colour?: string }): VNode {
    const width = `${Math.min(1, Math.max(0, share || 0)) * 100}%`;
    return (
        <span class="bar" aria-hidden="true">
            <span style={{ width, background: `var(--${colour})` }} />
        </span>
    );
}

export function Swatch({ colour, shape = 'dot' }: { colour: string; shape?: string }): VNode {
    return <span class={`swatch swatch-${shape}`} style={{ color: `var(--${colour})` }} />;
}

/** Without a fraction, it shows only that work goes on. */
export function ProgressBar({ fraction }: { fraction?: number }): VNode {
    const known = fraction !== undefined;
    return (
        <span
            class={`bar ${known ? 'bar-live' : 'bar-unknown'}`}
            role="progressbar"
            aria-label="Progress"
            aria-valuenow={known ? Math.round(fraction * 100) : undefined}
        >
            <span style={{ width: known ? `${fraction * 100}%` : undefined }} />
        </span>
    );
}
