// Configuration files of sim-outorder.
import { readdir } from "node:fs/promises";
import { resolve } from "node:path";

/** @param {string} path one *.cfg file, or a folder of them */
export async function listConfigs(path) {
  if (path.endsWith(".cfg")) return [resolve(path)];
  const names = (await readdir(path)).filter((name) => name.endsWith(".cfg"));
  if (names.length === 0) throw new Error(`${path} holds no *.cfg file`);
  return names.sort().map((name) => resolve(path, name));
}
