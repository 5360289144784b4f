// What appears above the page: a question to confirm, and a passing message.

import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

import { address } from '../lib/address';
import { Store, useStore } from '../lib/store';

export interface Question {
    title: string;
    text: string;
    /** The words on the button that agrees. */
    agree: string;
}

const asked = new Store<(Question & { answer: (agreed: boolean) => void }) | undefined>(undefined);
const message = new Store('');
const MESSAGE_TIME = 8000;
let messageTimer: number | undefined;

export function confirm(question: Question): Promise<boolean> {
    return new Promise((answer) => {
        asked.set({ ...question, answer });
    });
}

export function toast(text: string): void {
    message.set(text);
    clearTimeout(messageTimer);
    messageTimer = setTimeout(() => {
        message.set('');
    }, MESSAGE_TIME);
}

function Confirmation(): VNode | null {
    const question = useStore(asked);
    const dialog = useRef<HTMLDialogElement>(null);
    useEffect(() => dialog.current?.showModal(), [question]);
    // A question is about the page that asked it.
    useEffect(() => address.subscribe(() => dialog.current?.close()), []);
    if (!question) return null;
    const onClose = (): void => {
        question.answer(dialog.current?.returnValue === 'agreed');
        asked.set(undefined);
    };
    return (
        <dialog ref={dialog} aria-labelledby="question" onClose={onClose}>
            <h2 id="question">{question.title}</h2>
            <p>{question.text}</p>
            <div class="actions">
                <button class="button" onClick={() => dialog.current?.close()}>
                    Go back
                </button>
                <button
                    class="button button-primary"
                    onClick={() => dialog.current?.close('agreed')}
                >
                    {question.agree}
                </button>
            </div>
        </dialog>
    );
}

export function Overlays(): VNode {
    const text = useStore(message);
    return (
        <>
            <Confirmation />
            <div role="status">{text && <p class="toast">{text}</p>}</div>
        </>
    );
}
