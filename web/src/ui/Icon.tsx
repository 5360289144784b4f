import type { VNode } from 'preact';

const CIRCLE = 'M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5';

const STROKES = {
    again: 'M13.2 8a5.2 5.2 0 1 1-1.7-3.85L13.2 5.7M13.2 2.4v3.3H9.9',
    check: 'M3.25 8.5l3.25 3.25l6.25-7',
    chevron: 'M6 3.75L10.25 8L6 12.25',
    close: 'M4 4l8 8M12 4l-8 8',
    copy: 'M5.75 5.75h8v8h-8zM10.25 3.5V2.25h-8v8H3.5',
    down: 'M8 3v10M4.25 9.25L8 13l3.75-3.75',
    download: 'M8 2.25v8M4.75 7L8 10.25L11.25 7M2.75 13.5h10.5',
    file: 'M3.75 1.75h5.5l3 3v9.5h-8.5zM9 2v3h3',
    info: `${CIRCLE}M8 7.5v3.5M8 5v.1`,
    leave: 'M6.25 2.5H2.75v11h3.5M6.5 8h7M10.5 5l3 3l-3 3',
    moon: 'M13.6 9.6A5.9 5.9 0 0 1 6.4 2.4a5.9 5.9 0 1 0 7.2 7.2',
    play: 'M4.75 2.9v10.2L13 8z',
    plus: 'M8 3.25v9.5M3.25 8h9.5',
    search: 'M7 2.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 0 0 0-9M10.4 10.4l3.1 3.1',
    stop: `${CIRCLE}M5.9 5.9l4.2 4.2M10.1 5.9l-4.2 4.2`,
    sun: 'M8 5.25a2.75 2.75 0 1 0 0 5.5a2.75 2.75 0 0 0 0-5.5M8 1.25v1.25M8 13.5v1.25M1.25 8H2.5M13.5 8h1.25M3.2 3.2l.9.9M11.9 11.9l.9.9M3.2 12.8l.9-.9M11.9 4.1l.9-.9',
    trash: 'M2.75 4.25h10.5M6 4V2.25h4V4M4 4.5l.6 9.25h6.8L12 4.5',
    up: 'M8 13V3M4.25 6.75L8 3l3.75 3.75',
    upload: 'M8 10.25v-8M4.75 5.5L8 2.25l3.25 3.25M2.75 13.5h10.5',
    warning: 'M8 2.25L14.25 13.25H1.75zM8 6.5v3M8 11.3v.1',
};

export type IconName = keyof typeof STROKES;

export function Icon({ name }: { name: IconName }): VNode {
    return (
        <svg class={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
            <path d={STROKES[name]} />
        </svg>
    );
}
