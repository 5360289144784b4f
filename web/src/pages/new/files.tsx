// Fields that hold files: chosen now, or stored on the server by an earlier run.

import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';

import { bytes, plural } from '../../lib/format';
import { IconButton } from '../../ui/controls';
import { Icon } from '../../ui/Icon';
import { isStored, valueName } from './draft';
import { FieldFrame } from './FieldFrame';
import { useForm } from './form';

const MOST_LISTED = 8;

interface DropProps {
    path: string;
    large?: boolean;
    /** Its name, where the field's label belongs to another input. */
    label?: string;
    onFiles: (files: File[]) => void;
    children: ComponentChildren;
}

export function Drop({ path, large, label, onFiles, children }: DropProps): VNode {
    const [isOver, setOver] = useState(false);
    const isInvalid = useForm().error?.path === path;
    const take = (list: FileList | null | undefined): void => {
        if (list?.length) onFiles([...list]);
    };
    const hover = (event: DragEvent): void => {
        event.preventDefault();
        setOver(event.type === 'dragover');
        if (event.type === 'drop') take(event.dataTransfer?.files);
    };
    return (
        <label
            class={`drop ${large ? 'drop-large' : ''} ${isOver ? 'drop-over' : ''}`}
            onDragOver={hover}
            onDragLeave={hover}
            onDrop={hover}
        >
            <input
                id={label ? `${path}-file` : path}
                aria-label={label}
                type="file"
                class="unseen"
                multiple
                aria-invalid={isInvalid}
                aria-describedby={isInvalid ? 'field-error' : undefined}
                onChange={({ currentTarget }) => {
                    take(currentTarget.files);
                    currentTarget.value = '';
                }}
            />
            <Icon name="upload" />
            <span>{children}</span>
        </label>
    );
}

export function FileList({ path }: { path: string }): VNode | null {
    const form = useForm();
    const { fields, uploads, set, edit } = form;
    const [rows, files] = [fields.getAll(path), uploads[path] ?? []];
    const stored = rows.filter(isStored).map((row) => ({
        name: valueName(form, row),
        note: 'stored',
        remove: () => {
            set({ [path]: rows.filter((other) => other !== row) });
        },
    }));
    const chosen = files.map((file) => ({
        name: file.name,
        note: bytes(file.size),
        remove: () => {
            edit({ files: { [path]: files.filter((other) => other !== file) } });
        },
    }));
    const clear = (): void => {
        edit({ rows: { [path]: [] }, files: { [path]: [] } });
    };
    const all = [...stored, ...chosen];
    if (!all.length) return null;
    return (
        <ul class="file-list">
            {all.slice(0, MOST_LISTED).map(({ name, note, remove }, index) => (
                <li key={index}>
                    <Icon name="file" />
                    <span class="clipped" title={name}>
                        {name}
                    </span>
                    <span class="hint">{note}</span>
                    <IconButton icon="close" label={`Remove ${name}`} onClick={remove} />
                </li>
            ))}
            {all.length > MOST_LISTED && (
                <li class="hint">
                    and {plural(all.length - MOST_LISTED, 'more file')}.
                    <button type="button" class="link" onClick={clear}>
                        Remove all
                    </button>
                </li>
            )}
        </ul>
    );
}

interface FileFieldProps {
    path: string;
    label: string;
    help: string;
    /** By default they replace the field's earlier files. */
    onFiles?: (files: File[]) => void;
}

export function FileField({ path, label, help, onFiles }: FileFieldProps): VNode {
    const { edit } = useForm();
    const replace = (files: File[]): void => {
        edit({ rows: { [path]: [] }, files: { [path]: files } });
    };
    return (
        <FieldFrame path={path} label={label} help={help}>
            <Drop path={path} onFiles={onFiles ?? replace}>
                Drop or choose
            </Drop>
            <FileList path={path} />
        </FieldFrame>
    );
}
