// A PostgreSQL, an API server and workers that can fail apart, and the ways in which they do.

import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

import { scratchFolder } from '../service/lib/paths.mjs';
import { childrenOf, isAlive, until } from '../service/lib/program.mjs';
import { Service } from '../service/lib/service.mjs';
import { Network } from './network.mjs';
import {
    limitMemory,
    postmasterOf,
    signal,
    signalPostgres,
    simulatorOf,
    TOO_LITTLE_MEMORY,
} from './processes.mjs';

const LEASE_SECONDS = 2;

/** Each gives a worker's limit and options. The last has no libraries. */
const HOSTS = [
    ['--as=unlimited'],
    ['--as=2048000000'],
    ['--as=unlimited', `--sysroot=${scratchFolder()}`],
];

export class Installation {
    /** The axpsimd that runs the private PostgreSQL. It serves no client. */
    keeper = new Service({ args: ['--workers=0'] });
    /** One for each of HOSTS. */
    workers = [];
    /** For each worker that is paused or short of memory, the promise of its recovery. */
    disturbed = new Map();

    /** `random` gives numbers from 0 up to 1. No fault lasts longer than `longest` seconds. */
    constructor(random, longest) {
        Object.assign(this, { random, longest });
    }

    async start() {
        await this.keeper.start();
        this.network = await new Network().start(this.keeper);
        this.api = await this.keeper.sibling(['--database', this.network.url]).start();
        await this.hire();
        return this;
    }

    async stop() {
        await Promise.all(this.disturbed.values());
        await Promise.all([...this.workers, this.api].map((part) => part.stop()));
        await this.keeper.stop();
    }

    startWorker(limit, ...options) {
        const common = [`--lease=${LEASE_SECONDS}`, `--database=${this.network.url}`];
        return this.keeper.startLimitedWorker(limit, ...common, ...options);
    }

    /** Replaces the workers that have ended, and waits until the new ones are at work. */
    async hire() {
        for (const [index, host] of HOSTS.entries()) {
            if (this.workers[index]?.ended === false) continue;
            const worker = (this.workers[index] = this.startWorker(...host));
            await until('a worker is listed', async () => {
                assert.ok(!worker.ended, worker.stderr);
                const { items } = (await this.keeper.get('/v1/workers')).json;
                return items?.some(({ pid }) => pid === worker.pid);
            });
        }
    }

    /** Most faults are short, and some outlast every timeout. */
    waitAWhile() {
        return sleep(this.random() ** 3 * this.longest * 1000);
    }

    pick(items) {
        return items[Math.floor(this.random() * items.length)];
    }

    async pickWorker() {
        if (this.disturbed.size === HOSTS.length) await Promise.race(this.disturbed.values());
        return this.pick(this.workers.filter((worker) => !this.disturbed.has(worker)));
    }

    async endWorker(name) {
        await (await this.pickWorker()).stop(name);
        await this.hire();
    }

    /** Other faults go on until it is undone. */
    async disturbWorker(disturb) {
        const worker = await this.pickWorker();
        const undo = disturb(worker);
        const recovery = this.waitAWhile().then(() => {
            undo();
            this.disturbed.delete(worker);
        });
        this.disturbed.set(worker, recovery);
    }

    /** `choose` gives some of a worker's processes. */
    pause(choose) {
        return this.disturbWorker((worker) => {
            const processes = choose(worker).filter(Boolean);
            for (const pid of processes) signal(pid, 'SIGSTOP');
            return () => processes.forEach((pid) => signal(pid, 'SIGCONT'));
        });
    }

    starveWorker() {
        return this.disturbWorker((worker) => {
            limitMemory(worker, TOO_LITTLE_MEMORY);
            return () => limitMemory(worker, 'unlimited');
        });
    }

    async startUnfitWorker() {
        assert.equal(await this.startWorker(`--data=${TOO_LITTLE_MEMORY}`).exit(), 125);
    }

    /**
     * For a fault that no self-test finds. An experiment rightly fails with its third, so this
     * stops short of that.
     */
    async afterEarlierVictims(strike) {
        const victims = 'SELECT count(*) FROM experiments WHERE faults > 0 AND finished_at IS NULL';
        await until('earlier victims have ended', () => this.keeper.sql(victims) === '0');
        await strike();
    }

    async killSimulator() {
        const simulator = simulatorOf(await this.pickWorker());
        if (simulator) signal(simulator, 'SIGKILL');
    }

    async interrupt(begin, end) {
        begin();
        await this.waitAWhile();
        end();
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
        'pause a worker': () => this.pause(({ pid }) => [pid]),
        'pause a fork server': () => this.pause(({ pid }) => childrenOf(pid)),
        'pause a simulator': () =>
            this.afterEarlierVictims(() => this.pause((worker) => [simulatorOf(worker)])),
        'kill a simulator': () => this.afterEarlierVictims(() => this.killSimulator()),
        'starve a worker of memory': () => this.afterEarlierVictims(() => this.starveWorker()),
        'start an unfit worker': () => this.startUnfitWorker(),
        'freeze PostgreSQL': () =>
            this.interrupt(
                () => signalPostgres(this.keeper, 'SIGSTOP'),
                () => signalPostgres(this.keeper, 'SIGCONT'),
            ),
        'cut the network': () =>
            this.interrupt(
                () => this.network.cut(),
                () => this.network.mend(),
            ),
        'reset all connections': () => this.network.reset(),
        'lose all connections': () => this.network.forget(),
        'kill the API': () => this.killServer(this.api),
        'kill the postmaster': () => this.killPostgres((postmaster) => postmaster),
        'kill a child of PostgreSQL': () => this.killPostgres((_, others) => Math.min(...others)),
        "kill PostgreSQL's axpsimd": () => this.killServer(this.keeper),
    };
}
