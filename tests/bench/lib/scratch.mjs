// Folders that last as long as a piece of work.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * @template T
 * @param {(folder: string) => Promise<T>} work
 */
export async function withScratchFolder(work) {
    const folder = await mkdtemp(join(tmpdir(), 'axpsim-'));
    try {
        return await work(folder);
    } finally {
        await rm(folder, { recursive: true, force: true });
    }
}
