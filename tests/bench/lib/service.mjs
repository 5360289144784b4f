// A private axpsimd on loopback, and experiments through its API.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

const START_SECONDS = 60;

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/** @param {string} address @param {import("node:child_process").ChildProcess} daemon */
async function becomesHealthy(address, daemon) {
  const deadline = Date.now() + START_SECONDS * 1000;
  while (daemon.exitCode === null && daemon.signalCode === null && Date.now() < deadline) {
    const response = await fetch(`${address}/healthz`).catch(() => null);
    if (response?.ok) return true;
    await sleep(100);
  }
  return false;
}

/**
 * Serves from a data folder, with its own database, for as long as `work` takes.
 * @template T
 * @param {{axpsimd: string, data: string, workers: number}} settings
 * @param {(address: string) => Promise<T>} work
 */
export async function withService({ axpsimd, data, workers }, work) {
  const listen = `127.0.0.1:${await freePort()}`;
  const daemon = spawn(axpsimd, ["--listen", listen, "--data", data, "--workers", `${workers}`], {
    env: { ...process.env, DATABASE_URL: undefined },
    stdio: ["ignore", "ignore", "pipe"],
  });
  let log = "";
  daemon.stderr.on("data", (text) => (log = (log + text).slice(-4000)));
  await once(daemon, "spawn");
  const exited = once(daemon, "exit");
  try {
    const address = `http://${listen}`;
    if (await becomesHealthy(address, daemon)) return await work(address);
    throw new Error(`${axpsimd} did not start:\n${log}`);
  } finally {
    daemon.kill("SIGTERM");
    await exited;
  }
}

/** @param {string} url @param {RequestInit} [init] @returns {Promise<any>} */
async function call(url, init) {
  const response = await fetch(url, init);
  const text = await response.text();
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${text}`);
  return JSON.parse(text);
}

/**
 * Queues an experiment and gives its id.
 * @param {string} address @param {object} definition @returns {Promise<number>}
 */
export async function submit(address, definition) {
  const headers = { "Content-Type": "application/json" };
  const body = JSON.stringify(definition);
  return (await call(`${address}/v1/experiments`, { method: "POST", headers, body })).id;
}

/**
 * Waits for an experiment, which must end well.
 * @param {string} address @param {number} id
 */
export async function awaitExperiment(address, id) {
  for (;;) {
    const experiment = await call(`${address}/v1/experiments/${id}?wait=60`);
    if (experiment.status === "done") return experiment;
    if (experiment.status !== "queued" && experiment.status !== "running") {
      const why = JSON.stringify(experiment.failure);
      throw new Error(
        `experiment ${id} on ${experiment.definition.binary}: ${experiment.status} ${why}`,
      );
    }
  }
}
