// Versions of indexer.c, as the bytes of a binary.

import { readFileSync } from 'node:fs';

/** @param {string} path @param {string} stamp */
function stamped(path, stamp) {
    const bytes = readFileSync(path);
    bytes.write(`stamp:${stamp}\0`, bytes.indexOf('stamp:ordinary'));
    return bytes;
}

/**
 * A stamp that the program does not know changes its bytes and nothing that it does, as a rebuild
 * with another build date would.
 * @param {string} stamp
 */
export const version = (stamp = 'ordinary') => stamped('build/gates/indexer', stamp);

export const planted = () => readFileSync('build/gates/indexer-planted');
export const PLANTED_FUNCTION = 'encode_postings';
