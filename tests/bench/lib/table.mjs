// Tables that read well in a terminal and can be pasted into the docs.

/**
 * Prints Markdown, with the first column to the left and the others to the right.
 * @param {string} title
 * @param {string[]} headings
 * @param {string[][]} rows a short row leaves its last cells empty
 */
export function printTable(title, headings, rows) {
    const widths = headings.map((heading, column) =>
        Math.max(4, heading.length, ...rows.map((row) => row[column]?.length ?? 0)),
    );
    /** @param {string[]} cells */
    const line = (cells) => {
        const padded = widths.map((width, column) =>
            column ? (cells[column] ?? '').padStart(width) : cells[0].padEnd(width),
        );
        return `| ${padded.join(' | ')} |`;
    };
    const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column ? ':' : '-'));
    console.log([title, '', ...[headings, rule, ...rows].map(line), ''].join('\n'));
}

/** Three significant digits, or all those before the point. @param {number} value */
export function figure(value) {
    return value >= 99.95 ? Math.round(value).toLocaleString('en-US') : value.toPrecision(3);
}

/** @param {number} fraction */
export function percent(fraction) {
    return `${(100 * fraction).toFixed(2)}%`;
}

/** @param {number} fraction */
export function signedPercent(fraction) {
    return (fraction > 0 ? '+' : '') + percent(fraction);
}
