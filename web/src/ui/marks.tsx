// Small pieces of information within a line or a cell.

import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';

import { href } from '../lib/address';
import { ago, capitalised, shortHash } from '../lib/format';
import type { Tone } from './layout';

const TONES: Record<string, Tone> = {
    running: 'info',
    done: 'good',
    pass: 'good',
    failed: 'bad',
    fail: 'bad',
    inconclusive: 'warn',
    incomparable: 'warn',
    unavailable: 'warn',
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

interface FunctionNameProps {
    name: string;
    module?: string | null;
    probably_inlined?: boolean;
}

export function FunctionName({
    name,
    module,
    probably_inlined: isInlined,
}: FunctionNameProps): VNode {
    return (
        <>
            <code>{name}</code>
            {module && <span class="hint"> {module}</span>}
            {isInlined && ' '}
            {isInlined && (
                <Tag title="Only one of the two has it, so its cycles have probably moved to or from its callers.">
                    probably inlined
                </Tag>
            )}
        </>
    );
}

/** Each is a link to the experiments that share it. */
export function Labels({ labels }: { labels: Record<string, string> }): VNode {
    return (
        <>
            {Object.entries(labels).map(([key, value]) => (
                <a
                    key={key}
                    class="tag tone-quiet"
                    title={`${key}=${value}`}
                    href={href('/', { label: `${key}=${value}` })}
                >
                    {key}={shortHash(value)}
                </a>
            ))}
        </>
    );
}

/** Work that was made without a token has none. */
export const Owner = ({ owner }: { owner: string }): VNode | null =>
    owner ? (
        <span class="hint owner" title={`by ${owner}`}>
            by {owner}
        </span>
    ) : null;

const MINUTE = 60_000;

export function Time({ at }: { at: string }): VNode {
    const [, redraw] = useState(0);
    useEffect(() => {
        const timer = setInterval(() => {
            redraw(Date.now());
        }, MINUTE);
        return () => {
            clearInterval(timer);
        };
    }, []);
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

/** Settings. One that is too long for a line breaks after NAME=, rather than within a word. */
export function Wrapping({ text }: { text: string }): VNode {
    const pieces = text.split(/([^\s=]+=)(\S*)/);
    const setting = (i: number): VNode => (
        <span key={i} class="setting">
            {pieces[i]}
            <wbr />
            {pieces[i + 1]}
        </span>
    );
    return <>{pieces.map((piece, i) => (i % 3 === 0 ? piece : i % 3 === 1 && setting(i)))}</>;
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

export function Swatch({ colour }: { colour: string }): VNode {
    return <span class="swatch" style={{ background: `var(--${colour})` }} />;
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
