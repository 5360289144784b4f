// Reads the server's CSV.

/** An object for each row, by the header's names. */
export function parseCsv(text) {
    const rows = [[]];
    for (const [, quoted, plain, end] of text.matchAll(
        /(?:"((?:[^"]|"")*)"|([^,"\r\n]*))(,|\r\n)/gy,
    )) {
        rows.at(-1).push(plain ?? quoted.replaceAll('""', '"'));
        if (end !== ',') rows.push([]);
    }
    const [header, ...body] = rows.slice(0, -1);
    return body.map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i]])));
}
