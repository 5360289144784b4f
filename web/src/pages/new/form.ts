// What every field of the form needs: the draft, a way to change it, and the latest error.

import { createContext } from 'preact';
import { useContext } from 'preact/hooks';

import type { Draft } from './draft';

export interface Form extends Draft {
    /** Gives each path its new rows. */
    set: (changes: Record<string, string[]>) => void;
    upload: (changes: Record<string, File[]>) => void;
    error?: { path: string; message: string };
}

export const FormContext = createContext<Form | undefined>(undefined);

export function useForm(): Form {
    const form = useContext(FormContext);
    if (!form) throw new Error('A field is outside the form.');
    return form;
}
