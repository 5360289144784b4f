// Saves a plot as a file that stands alone: dark on white, at one width whatever the window's.

import { render, type VNode } from 'preact';

import { saveFile } from '../lib/save';

/** Its text is then about 9 points high across the page of a paper. */
const FILE_WIDTH = 640;
/** XML cannot hold these, but a user's names can. */
const NOT_IN_XML = /(?![\t\n])[\p{Cc}\uFFFE\uFFFF]/gu;

function fileOf(drawing: VNode): Blob {
    const host = document.body.appendChild(document.createElement('div'));
    host.dataset.theme = 'paper';
    render(drawing, host);
    const colours = getComputedStyle(host);
    for (const part of ['fill', 'stroke'])
        for (const element of host.querySelectorAll(`[${part}^="var("]`)) {
            const name = element.getAttribute(part)?.slice('var('.length, -1) ?? '';
            element.setAttribute(part, colours.getPropertyValue(name));
        }
    const sheet = host.firstElementChild ?? host;
    sheet.setAttribute('font-family', 'Helvetica, Arial, sans-serif');
    const text = new XMLSerializer().serializeToString(sheet).replace(NOT_IN_XML, '\uFFFD');
    render(null, host);
    host.remove();
    return new Blob([text], { type: 'image/svg+xml' });
}

/** `draw` gives a Sheet. */
export function SaveSvg({ title, draw }: { title: string; draw: (width: number) => VNode }): VNode {
    const save = (): void => {
        const name = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-');
        saveFile(fileOf(draw(FILE_WIDTH)), `${name}.svg`);
    };
    return (
        <button type="button" class="link" onClick={save}>
            Save as SVG
        </button>
    );
}
