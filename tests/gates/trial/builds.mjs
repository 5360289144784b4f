// Builds of the trial's programs: as written, in a new layout, and with more work.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** `slowed` are functions that never call themselves, so that visits count their calls. */
export const PROGRAMS = [
    {
        name: 'script',
        slowed: [
            'duk__regexp_match_helper',
            'duk_bi_object_constructor_keys_shared',
            'duk_bi_array_prototype_push',
        ],
    },
    {
        name: 'image',
        slowed: ['stbi__idct_block', 'stbiw__jpg_processDU', 'stbiw__encode_png_line'],
    },
    { name: 'tokens', slowed: ['write_line', 'stbsp_sprintf', 'count_names'] },
];

/** @param {string} name @param {string[]} args */
const tool = (name, args) => execFileSync(`alpha-linux-gnu-${name}`, args, { stdio: 'inherit' });

/** Gives whole numbers below a bound. @param {number} seed */
function generator(seed) {
    let state = (seed * 2654435761) % 2147483647 || 1;
    return (/** @type {number} */ bound) => (state = (state * 48271) % 2147483647) % bound;
}

/** Makes a file once, and never leaves a part of it. @param {string} path @param {(to: string) => void} make */
function cached(path, make) {
    if (!existsSync(path)) {
        make(`${path}.new`);
        renameSync(`${path}.new`, path);
    }
    return path;
}

/** @param {string} folder @param {string} name */
function assemblyOf(folder, name) {
    mkdirSync(folder, { recursive: true });
    const flags = ['-O2', '-mcpu=ev67', '-D_GNU_SOURCE', '-ffunction-sections', '-S'];
    const path = cached(join(folder, `${name}.s`), (to) =>
        tool('gcc', [...flags, `tests/gates/trial/${name}.c`, '-o', to]),
    );
    return readFileSync(path, 'utf8');
}

/**
 * The linker sorts the sections `.text.sorted.*` by name.
 * @param {string} assembly @param {(bound: number) => number} draw
 */
function relaid(assembly, draw) {
    const places = new Map();
    const section = () => `.text.sorted.${String(draw(1e9)).padStart(9, '0')}`;
    const additions = Array.from({ length: 1 + draw(8) }, (_, i) => [
        `.section ${section()},"ax",@progbits`,
        `.align 4; .type dead${i},@function; dead${i}: .rept ${1 + draw(600)}; nop; .endr; ret`,
        `.size dead${i}, .-dead${i}`,
        i % 2 ? '.section .bss' : '.data',
        `.align 3; .type global${i},@object; global${i}: .zero ${8 << draw(11)}`,
        `.size global${i}, .-global${i}`,
    ]);
    const ordered = assembly.replace(/(?<=\.section\s)\.text\.[\w.$]+/g, (name) => {
        if (!places.has(name)) places.set(name, section());
        return places.get(name);
    });
    return [...additions.flat(), ordered].join('\n');
}

/**
 * Each iteration has a taken branch, and so takes a cycle on all of the trial's machines. A direct
 * call enters a function at its label `..ng`, where `$28` is free. That may precede its name.
 * @param {string} assembly @param {{name: string, iterations: number}} work
 */
function slowed(assembly, { name, iterations }) {
    const labels = [`$${name}..ng:\n`, `\n${name}:\n`].filter((label) => assembly.includes(label));
    if (!labels.length) throw new Error(`there is no function ${name}`);
    const entry = Math.max(...labels.map((label) => assembly.indexOf(label) + label.length));
    const high = Math.round(iterations / 0x10000);
    const count = `ldah $28,${high}($31)\nlda $28,${iterations - high * 0x10000}($28)`;
    const loop = `${count}\n.align 3\n1: subq $28,1,$28\nbne $28,1b\n`;
    return assembly.slice(0, entry) + loop + assembly.slice(entry);
}

/**
 * The bytes of a build. Seed 0 is the program as written.
 * @param {string} folder @param {string} name @param {number} seed
 * @param {{name: string, iterations: number}} [work]
 */
export function build(folder, name, seed, work) {
    let assembly = assemblyOf(folder, name);
    if (work) assembly = slowed(assembly, work);
    if (seed) assembly = relaid(assembly, generator(seed));
    const [source, binary] = ['build.s', 'build'].map((file) => join(folder, file));
    writeFileSync(source, assembly);
    tool('gcc', ['-mcpu=ev67', '-static', source, '-lm', '-o', binary]);
    return readFileSync(binary);
}
