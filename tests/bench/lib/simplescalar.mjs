// Timing one of SimpleScalar's simulators.
import { cp } from 'node:fs/promises';

import { withScratchFolder } from './scratch.mjs';
import { measure } from './timing.mjs';

/**
 * The peer runs in a copy of the program's folder, where the program may write.
 * @param {string[]} peer @param {import("./programs.mjs").Program} program @param {number} length
 */
export function measurePeer(peer, { command, folder, stdin }, length) {
    return withScratchFolder(async (cwd) => {
        await cp(folder, cwd, { recursive: true });
        const limited = [...peer, '-max:inst', String(length), ...command];
        const timing = await measure(limited, { cwd, stdin, env: {} });
        const count = /^sim_num_insn\s+(\d+)/m.exec(timing.stderr);
        if (!count) throw new Error(`${peer[0]} printed no count of instructions`);
        return { ...timing, instructions: Number(count[1]) };
    });
}
