// Bundles the dashboard into build/web/files, and writes the C table that builds those files into
// axpsimd. It runs from the top folder.

import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, extname } from 'node:path';

import { build } from 'esbuild';

const FILES = 'build/web/files';
const TYPES = {
    '.css': 'text/css; charset=utf-8',
    '.html': 'text/html; charset=utf-8',
    '.js': 'text/javascript; charset=utf-8',
    '.svg': 'image/svg+xml',
    '.txt': 'text/plain; charset=utf-8',
    '.woff2': 'font/woff2',
};
const HASH = /-[A-Z0-9]{8}(?=\.)/;

const bundle = () =>
    build({
        entryPoints: { main: 'web/src/main.tsx', icon: 'web/icon.svg' },
        outdir: FILES,
        publicPath: '/assets',
        entryNames: '[name]-[hash]',
        chunkNames: '[name]-[hash]',
        loader: { '.woff2': 'file', '.svg': 'copy' },
        bundle: true,
        splitting: true,
        minify: true,
        metafile: true,
        format: 'esm',
        target: 'es2022',
        logLevel: 'warning',
    });

/** The page, naming each file by the hash of its contents. */
function page(names) {
    const hashed = (plain) => names.find((name) => name.replace(HASH, '') === plain);
    return readFileSync('web/index.html', 'utf8').replace(/(?<=\/assets\/)[\w.]+/g, hashed);
}

/** The licence of every package that the bundle holds a part of. */
function licences(inputs) {
    const folders = inputs.flatMap((path) => path.match(/^.*node_modules\/(?:@.+?\/)?[^/]+/) ?? []);
    const notice = (folder) => `${basename(folder)}\n\n${readFileSync(`${folder}/LICENSE`)}`;
    return [...new Set(folders)].sort().map(notice).join('\n\n');
}

function table(names) {
    const embed = (name, i) =>
        `__asm__(".pushsection .rodata\\nfile_${i}: .incbin \\"${FILES}/${name}\\"\\n.popsection");\n` +
        `extern __attribute__((visibility("hidden"))) const uint8_t file_${i}[];\n`;
    const row = (name, i) => {
        const contents = `{file_${i}, ${readFileSync(`${FILES}/${name}`).length}}`;
        return `    {"${name}", "${TYPES[extname(name)]}", ${contents}, ${HASH.test(name)}},\n`;
    };
    return (
        `#include "api/resources/assets.h"\n\n${names.map(embed).join('')}\n` +
        `const Asset assets[] = {\n${names.map(row).join('')}    {0},\n};\n`
    );
}

rmSync(FILES, { recursive: true, force: true });
mkdirSync(FILES, { recursive: true });
const { metafile } = await bundle();
writeFileSync(`${FILES}/index.html`, page(readdirSync(FILES)));
writeFileSync(`${FILES}/licences.txt`, licences(Object.keys(metafile.inputs)));
writeFileSync('build/web/assets.c', table(readdirSync(FILES).sort()));
