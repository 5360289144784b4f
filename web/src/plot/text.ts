// The room that text takes. It is estimated, since a saved plot is shown in fonts that we cannot measure.

const LETTER_WIDTH = 0.58;
/** From here on, Unicode has the scripts whose letters are square. */
const FIRST_WIDE = 0x2e80;

export function textWidth(text: string, size: number): number {
    let width = 0;
    for (const letter of text) width += letter.charCodeAt(0) < FIRST_WIDE ? LETTER_WIDTH : 1;
    return width * size;
}

/** Breaks after spaces where it can, and anywhere in a word that is wider than a line. */
export function wrapped(text: string, size: number, width: number): string[] {
    const pieces = text
        .split(/(?<= )/)
        .flatMap((word) => (textWidth(word, size) > width ? Array.from(word) : word));
    const lines: string[] = [];
    let line = '';
    for (const piece of pieces) {
        if (line && textWidth(line + piece.trimEnd(), size) > width) {
            lines.push(line.trimEnd());
            line = '';
        }
        line += piece;
    }
    return [...lines, line];
}

/** Names mostly differ at their ends, so it is the middle that goes. */
export function abridged(text: string, most: number): string {
    const letters = Array.from(text);
    if (letters.length <= most) return text;
    const start = Math.floor(most / 3);
    return `${letters.slice(0, start).join('')}…${letters.slice(start + 1 - most).join('')}`;
}
