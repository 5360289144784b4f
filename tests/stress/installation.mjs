// A PostgreSQL, an API server and workers that can fail apart, and the ways in which they do.

import process from 'node:process';
import { setTimeout as sleep } from 'node:timers/promises';

import { childrenOf, isAlive, until } from '../service/lib/program.mjs';
import { Service } from '../service/lib/service.mjs';
import { postmasterOf, simulatorOf } from './processes.mjs';

const WORKERS = 3;
const LEASE_SECONDS = 2;

/** The process may have ended since it was found. */
function signal(pid, name) {
    try {
        process.kill(pid, name);
    } catch (error) {
        if (error.code !== 'ESRCH') throw error;
    }
}

export class Installation {
    /** The axpsimd that runs the private PostgreSQL. It serves no client. */
    keeper = new Service({ args: ['--workers=0'] });
    workers = [];
    /** For each paused worker, the promise of its waking. */
    paused = new Map();

    /** `random` gives numbers from 0 up to 1. */
    constructor(random) {
        this.random = random;
    }

    async start() {
        await this.keeper.start();
        this.api = await this.keeper.sibling().start();
        await this.hire();
        return this;
    }

    async stop() {
        await Promise.all(this.paused.values());
        await Promise.all([...this.workers, this.api].map((part) => part.stop()));
        await this.keeper.stop();
    }

    /** Replaces the workers that have ended, and waits until the new ones are at work. */
    async hire() {
        this.workers = this.workers.filter((worker) => !worker.ended);
        while (this.workers.length < WORKERS) {
            const worker = this.keeper.startWorker(`--lease=${LEASE_SECONDS}`);
            this.workers.push(worker);
            await until('a worker is ready', () => simulatorOf(worker));
        }
    }

    pick(items) {
        return items[Math.floor(this.random() * items.length)];
    }

    async pickWorker() {
        if (this.paused.size === WORKERS) await Promise.race(this.paused.values());
        return this.pick(this.workers.filter(({ pid }) => !this.paused.has(pid)));
    }

    async endWorker(name) {
        await (await this.pickWorker()).stop(name);
        await this.hire();
    }

    /** For less than its lease, or until its work has gone to another. Other faults go on. */
    async pauseWorker() {
        const { pid } = await this.pickWorker();
        const waking = sleep(this.random() * 2.5 * LEASE_SECONDS * 1000).then(() => {
            signal(pid, 'SIGCONT');
            this.paused.delete(pid);
        });
        this.paused.set(pid, waking);
        signal(pid, 'SIGSTOP');
    }

    /** An experiment rightly fails when its third simulator dies, so it stops short of that. */
    async killSimulator() {
        const simulator = simulatorOf(await this.pickWorker());
        const scarred = 'SELECT count(*) FROM experiments WHERE faults > 0 AND finished_at IS NULL';
        await until('earlier victims have ended', () => this.keeper.sql(scarred) === '0');
        if (simulator) signal(simulator, 'SIGKILL');
    }

    async killServer(server) {
        await server.stop('SIGKILL');
        await server.start();
    }

    /** `choose` gives the victim. The loss of any of its processes makes PostgreSQL recover. */
    async killPostgres(choose) {
        const postmaster = postmasterOf(this.keeper);
        const processes = childrenOf(postmaster);
        signal(choose(postmaster, processes), 'SIGKILL');
        await until('its old processes have gone', () => !processes.some(isAlive));
        await until('it is back', async () => (await this.keeper.get('/healthz')).status === 200);
    }

    faults = {
        'kill a worker': () => this.endWorker('SIGKILL'),
        'terminate a worker': () => this.endWorker('SIGTERM'),
        'pause a worker': () => this.pauseWorker(),
        'kill a simulator': () => this.killSimulator(),
        'kill the API': () => this.killServer(this.api),
        'kill the postmaster': () => this.killPostgres((postmaster) => postmaster),
        'kill a child of PostgreSQL': () => this.killPostgres((_, others) => Math.min(...others)),
        "kill PostgreSQL's axpsimd": () => this.killServer(this.keeper),
    };
}
