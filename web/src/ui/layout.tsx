// The frames that pages are made of.

import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';

import type { Resource } from '../api/resource';
import { sentence } from '../lib/format';
import { Icon } from './Icon';
import { Prose } from './marks';

interface PageProps {
    title: string;
    /** The page above this one. */
    parent?: { title: string; href: string };
    badge?: ComponentChildren;
    lead?: ComponentChildren;
    actions?: ComponentChildren;
    children?: ComponentChildren;
}

export function Page({ title, parent, badge, lead, actions, children }: PageProps): VNode {
    useEffect(() => {
        document.title = `${title} · axpsim`;
    }, [title]);
    return (
        <>
            <header class="page-head">
                <div class="page-title">
                    {parent && (
                        <a class="crumb" href={parent.href}>
                            {parent.title}
                            <Icon name="chevron" />
                        </a>
                    )}
                    <h1>{title}</h1>
                    {badge}
                </div>
                {actions && <div class="actions">{actions}</div>}
                {lead && <div class="page-lead">{lead}</div>}
            </header>
            {children}
        </>
    );
}

interface CardProps {
    title: string;
    hint?: ComponentChildren;
    actions?: ComponentChildren;
    /** The contents reach the edges, as a table does. */
    flush?: boolean;
    children?: ComponentChildren;
}

export function Card({ title, hint, actions, flush, children }: CardProps): VNode {
    return (
        <section class="card" aria-label={title}>
            <header class="card-head">
                <div>
                    <h2>{title}</h2>
                    {hint && <p class="hint">{hint}</p>}
                </div>
                {actions && <div class="actions">{actions}</div>}
            </header>
            {flush ? children : <div class="card-body">{children}</div>}
        </section>
    );
}

/** A table that scrolls sideways where the window is too narrow for it. */
export function Table(props: { class?: string; children: ComponentChildren }): VNode {
    return (
        <div class="scroller">
            <table class={props.class}>{props.children}</table>
        </div>
    );
}

interface FoldProps {
    title: ComponentChildren;
    note?: ComponentChildren;
    /** Opens it when this becomes true, or another reason. The reader can still close it. */
    open?: boolean | object;
    onOpen?: () => void;
    children: ComponentChildren;
}

export function Fold({ title, note, open = false, onOpen, children }: FoldProps): VNode {
    const [toggled, setOpen] = useState(Boolean(open));
    const reason = useRef(open);
    const isOpen = toggled || (Boolean(open) && open !== reason.current);
    reason.current = open;
    if (isOpen !== toggled) setOpen(isOpen);
    return (
        <details
            class="fold"
            open={isOpen}
            onToggle={(event) => {
                setOpen(event.currentTarget.open);
                if (event.currentTarget.open) onOpen?.();
            }}
        >
            <summary>
                <Icon name="chevron" />
                <span class="fold-title">{title}</span>
                {note && <span class="fold-note">{note}</span>}
            </summary>
            {isOpen && <div class="fold-body">{children}</div>}
        </details>
    );
}

export function Empty(props: { title: string; children?: ComponentChildren }): VNode {
    return (
        <div class="empty">
            <h2>{props.title}</h2>
            {props.children}
        </div>
    );
}

export type Tone = 'info' | 'good' | 'warn' | 'bad' | 'quiet';

export function Notice(props: { tone: Tone; title?: string; children?: ComponentChildren }): VNode {
    const { tone, title, children } = props;
    return (
        <div class={`notice tone-${tone}`} role={tone === 'bad' ? 'alert' : undefined}>
            <Icon name={tone === 'good' ? 'check' : /warn|bad/.test(tone) ? 'warning' : 'info'} />
            <div>
                {title && <h2>{title}</h2>}
                {children}
            </div>
        </div>
    );
}

/** What the reader must know before they believe the figures below. */
export function Warnings({ warnings }: { warnings: string[] }): VNode | null {
    if (!warnings.length) return null;
    return (
        <Notice tone="warn">
            {warnings.map((warning) => (
                <p key={warning}>
                    <Prose text={warning} />
                </p>
            ))}
        </Notice>
    );
}

/** Shows a resource's data once it has come, and otherwise why not. */
export function Loaded<T>(props: {
    resource: Pick<Resource<T>, 'data' | 'error'>;
    children: (data: T) => ComponentChildren;
}): VNode {
    const { data, error } = props.resource;
    if (data !== undefined) return <>{props.children(data)}</>;
    if (!error)
        return (
            <p class="loading" role="status">
                Loading…
            </p>
        );
    return (
        <Notice tone="bad">
            <p>{sentence(error.message)}</p>
        </Notice>
    );
}

interface StatProps {
    label: string;
    value: ComponentChildren;
    aside?: ComponentChildren;
    /** One line that says what the figure means. */
    children?: ComponentChildren;
}

export function Stat({ label, value, aside, children }: StatProps): VNode {
    return (
        <div class="stat" role="group" aria-label={label}>
            <div class="stat-label">{label}</div>
            <div class="stat-value">
                <strong>{value}</strong> {aside && <span>{aside}</span>}
            </div>
            {children && <p class="hint">{children}</p>}
        </div>
    );
}

/** Names with their values. A row without a value is left out. */
export function Facts(props: { rows: [string, ComponentChildren][]; columns?: boolean }): VNode {
    return (
        <dl class={props.columns ? 'facts-in-columns' : 'facts'}>
            {props.rows
                .filter(([, value]) => value)
                .map(([name, value], index) => (
                    <div key={index}>
                        <dt>{name}</dt>
                        <dd>{value}</dd>
                    </div>
                ))}
        </dl>
    );
}
