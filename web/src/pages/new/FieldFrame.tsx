// What surrounds a field's inputs: its label, its help and its error.

import type { ComponentChildren, VNode } from 'preact';

import { sentence } from '../../lib/format';
import { Prose } from '../../ui/marks';
import { useForm } from './form';

export function FieldError({ path }: { path: string }): VNode | null {
    const { error } = useForm();
    if (error?.path !== path) return null;
    return (
        <p class="field-error" id="field-error" role="alert">
            <Prose text={sentence(error.message.replace(`${path}: `, ''))} />
        </p>
    );
}

interface FrameProps {
    path: string;
    label: string;
    unit?: string;
    help?: string;
    wide?: boolean;
    tool?: ComponentChildren;
    children: ComponentChildren;
}

export function FieldFrame({ path, label, unit, help, wide, tool, children }: FrameProps): VNode {
    return (
        <div class={`field ${wide ? 'field-wide' : ''}`} data-path={path}>
            <div class="field-head">
                <label for={path} title={path}>
                    {label}
                </label>
                {unit && <span class="hint">{unit}</span>}
                {tool}
            </div>
            {children}
            <FieldError path={path} />
            <p class="hint" id={`${path}-help`}>
                <Prose text={help} />
            </p>
        </div>
    );
}
