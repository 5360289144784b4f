// What every field of the form needs: the draft, a way to change it, and the latest error.

import { createContext } from 'preact';
import { useContext } from 'preact/hooks';

import type { Option } from '../../model/options';
import type { Draft, Edit } from './draft';

export interface Form extends Draft {
    /** The fields that it has: a definition's, and for a gate its rules. */
    options: Option;
    /** Gives each path the rows that the reader has entered. */
    set: (rows: Record<string, string[]>) => void;
    /** Changes fields on the reader's behalf. */
    edit: (edit: Edit) => void;
    error?: { path: string; message: string };
}

export const FormContext = createContext<Form | undefined>(undefined);

export function useForm(): Form {
    const form = useContext(FormContext);
    if (!form) throw new Error('A field is outside the form.');
    return form;
}
