// Buttons and small inputs.

import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';

import { asApiError, request, token } from '../api/client';
import { sentence } from '../lib/format';
import { saveFile } from '../lib/save';
import { useDenial } from '../model/session';
import { Icon, type IconName } from './Icon';
import { confirm, type Question, toast } from './overlays';

interface ActionProps {
    label: string;
    icon?: IconName;
    /** `icon` shows the icon alone. */
    look?: 'primary' | 'icon' | 'link';
    question?: Question;
    /** Why the reader may not. */
    denied?: string;
    run: () => Promise<unknown>;
}

export function report(error: unknown): void {
    toast(sentence(asApiError(error).message));
}

/** Disables a control, but leaves it in reach, so that a finger or a key also gets the reason. */
export function refusal(reason: string | undefined): object {
    if (!reason) return {};
    const onClick = (event: Event): void => {
        event.preventDefault();
        toast(reason);
    };
    return { 'aria-disabled': true, title: reason, onClick };
}

interface FormLinkProps {
    href: string;
    icon?: IconName;
    look?: 'primary' | 'icon';
    /** Its name, where that is not the whole of what it shows. */
    label?: string;
    children?: ComponentChildren;
}

/** A link to a form for new work. */
export function FormLink({ href, icon, look, label, children }: FormLinkProps): VNode {
    return (
        <a
            class={`button button-${look ?? 'usual'}`}
            href={href}
            aria-label={label}
            title={look === 'icon' ? label : undefined}
            {...refusal(useDenial())}
        >
            {icon && <Icon name={icon} />}
            {children}
        </a>
    );
}

/** A button that asks the server for something, and reports a refusal. */
export function Action({ label, icon, look, question, denied, run }: ActionProps): VNode {
    const [busy, setBusy] = useState(false);
    const act = async (): Promise<void> => {
        if (busy || (question && !(await confirm(question)))) return;
        setBusy(true);
        await run().catch(report);
        setBusy(false);
    };
    return (
        <button
            type="button"
            class={look === 'link' ? look : `button button-${look ?? 'usual'}`}
            aria-busy={busy}
            aria-label={label}
            title={look === 'icon' ? label : undefined}
            onClick={() => void act()}
            {...refusal(denied)}
        >
            {icon && <Icon name={icon} />}
            {look !== 'icon' && label}
        </button>
    );
}

interface IconButtonProps {
    icon: IconName;
    label: string;
    class?: string;
    onClick: () => void;
}

export function IconButton({ icon, label, onClick, class: extra = '' }: IconButtonProps): VNode {
    return (
        <button
            type="button"
            class={`button button-icon ${extra}`}
            aria-label={label}
            title={label}
            onClick={onClick}
        >
            <Icon name={icon} />
        </button>
    );
}

async function saveWithToken(path: string, name: string): Promise<void> {
    saveFile(await (await request(path)).blob(), name);
}

interface DownloadProps {
    path: string;
    name: string;
    /** Show it as a link within text, not as a button. */
    inline?: boolean;
    children: ComponentChildren;
}

/** A plain link cannot carry a token, so with one the file passes through the page. */
export function Download({ path, name, inline, children }: DownloadProps): VNode {
    const onClick = (event: Event): void => {
        if (!token.value) return;
        event.preventDefault();
        saveWithToken(path, name).catch(report);
    };
    return (
        <a class={inline ? undefined : 'button'} href={path} download={name} onClick={onClick}>
            {!inline && <Icon name="download" />}
            {children}
        </a>
    );
}

/** Text to paste elsewhere, with a button that copies it. */
export function Snippet({ label, text }: { label: string; text: string }): VNode {
    const [copied, setCopied] = useState<string>();
    const block = useRef<HTMLPreElement>(null);
    const copy = async (): Promise<void> => {
        try {
            await navigator.clipboard.writeText(text);
            setCopied(text);
        } catch {
            // A page that came over plain HTTP from another host has no clipboard.
            if (block.current) getSelection()?.selectAllChildren(block.current);
            toast('It is selected: press Ctrl+C to copy it.');
        }
    };
    return (
        <div class="snippet" role="group" aria-label={label}>
            <pre ref={block}>{text}</pre>
            <IconButton
                icon={copied === text ? 'check' : 'copy'}
                label={copied === text ? 'Copied' : 'Copy'}
                onClick={() => void copy()}
            />
        </div>
    );
}

interface ChoiceProps {
    label: string;
    value: string;
    /** Each value with its text. */
    options: (readonly [string, string])[];
    onChange: (value: string) => void;
}

export function Segments({ label, value, options, onChange }: ChoiceProps): VNode {
    return (
        <div class="segments" role="group" aria-label={label}>
            {options.map(([option, text]) => (
                <button
                    key={option}
                    type="button"
                    aria-pressed={option === value}
                    onClick={() => {
                        onChange(option);
                    }}
                >
                    {text}
                </button>
            ))}
        </div>
    );
}

export function Select({ label, value, options, onChange }: ChoiceProps): VNode {
    const isListed = options.some(([option]) => option === value);
    return (
        <select
            aria-label={label}
            value={value}
            onChange={(event) => {
                onChange(event.currentTarget.value);
            }}
        >
            {(isListed ? options : [...options, [value, value]]).map(([option, text]) => (
                <option key={option} value={option}>
                    {text}
                </option>
            ))}
        </select>
    );
}

const TYPING_PAUSE = 250;

interface SearchProps {
    label: string;
    placeholder?: string;
    value: string;
    onChange: (value: string) => void;
}

/** Reports its text once the typing pauses. */
export function Search({ label, placeholder = label, value, onChange }: SearchProps): VNode {
    const [typed, setTyped] = useState<string>();
    useEffect(() => {
        if (typed === undefined) return undefined;
        const timer = setTimeout(() => {
            onChange(typed);
            setTyped(undefined);
        }, TYPING_PAUSE);
        return () => {
            clearTimeout(timer);
        };
    }, [typed]);
    return (
        <span class="search">
            <Icon name="search" />
            <input
                type="search"
                aria-label={label}
                placeholder={placeholder}
                spellcheck={false}
                value={typed ?? value}
                onInput={(event) => {
                    setTyped(event.currentTarget.value);
                }}
            />
        </span>
    );
}
