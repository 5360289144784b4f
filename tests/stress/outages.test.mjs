// Outages that last for seconds: a frozen or unreachable database, and frozen workers.

import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';

import { childrenOf, isAlive, until } from '../service/lib/program.mjs';
import { assertProblem, Service, useService } from '../service/lib/service.mjs';
import { Network } from './network.mjs';
import { postmasterOf, signal, signalPostgres, simulatorOf } from './processes.mjs';

const withinFiveSeconds = (service, path) =>
    service.get(path, { signal: AbortSignal.timeout(5000) });
const untilHealthy = (service) =>
    until('it is healthy', async () => (await service.get('/healthz')).status === 200);

describe('a database that does not answer', () => {
    const keeper = useService({ args: ['--workers=0'] });

    /** Does `outage`, which outlasts a lease, while a healthy worker runs an experiment. */
    async function assertRunSurvives(url, outage) {
        const worker = keeper.startWorker('--lease=2', `--database=${url}`);
        const id = await keeper.startSpinning();
        try {
            await outage(worker);
            await untilHealthy(keeper);
            await sleep(7000);
            const { status, attempt } = await keeper.experiment(id);
            assert.deepEqual([status, attempt], ['running', 1]);
        } finally {
            await keeper.cancel(id);
            await worker.stop();
        }
    }

    it('is reported within five seconds, to a crowd too, while it is frozen', async () => {
        const reader = keeper.as('reader', 'read');
        signalPostgres(keeper, 'SIGSTOP');
        try {
            for (let round = 0; round < 2; round++) {
                const paths = Array(20).fill(['/healthz', '/v1/experiments', '/v1/workers']).flat();
                const [metrics, ...answers] = await Promise.all([
                    withinFiveSeconds(keeper, '/metrics'),
                    withinFiveSeconds(reader, '/metrics'),
                    ...paths.map((path) => withinFiveSeconds(keeper, path)),
                ]);
                assert.match(metrics.text, /^axpsim_database_up 0$/m);
                for (const answer of answers.slice(1)) assertProblem(answer, 503, /not answer/);
                await sleep(500);
            }
        } finally {
            signalPostgres(keeper, 'SIGCONT');
        }
        await untilHealthy(keeper);
    });

    it('is reported within five seconds when connections vanish without a word', async () => {
        const network = await new Network().start(keeper);
        const api = await keeper.sibling(['--database', network.url]).start();
        await untilHealthy(api);
        network.forget();
        assertProblem(await withinFiveSeconds(api, '/healthz'), 503, /not answer/);
        await untilHealthy(api);
        network.reset();
        await api.stop();
    });

    it('restarts no healthy run after a crash recovery', () =>
        assertRunSurvives(keeper.databaseUrl, async (worker) => {
            const postmaster = postmasterOf(keeper);
            const processes = childrenOf(postmaster);
            signal(postmaster, 'SIGSTOP');
            for (const pid of processes) signal(pid, 'SIGKILL');
            await sleep(3000);
            // The worker is held for a moment, so that the server is the first to be back.
            signal(worker.pid, 'SIGSTOP');
            signal(postmaster, 'SIGCONT');
            await untilHealthy(keeper);
            await sleep(2500);
            signal(worker.pid, 'SIGCONT');
        }));

    it('restarts no healthy run after a cut that is a little longer than a lease', async () => {
        const network = await new Network().start(keeper);
        await assertRunSurvives(network.url, async () => {
            network.cut();
            await sleep(5000);
            network.mend();
        });
    });

    it('does not keep axpsimd from stopping, at its start or later', async () => {
        const network = await new Network().start(keeper);
        network.cut();
        const starting = keeper.sibling(['--database', `${network.url}?connect_timeout=0`]).launch();
        await until('it is connecting', () => network.links.size);
        starting.process.kill('SIGTERM');
        assert.equal(await starting.exit(), 'SIGTERM');

        const frozen = await new Service().start();
        const postmaster = postmasterOf(frozen);
        signalPostgres(frozen, 'SIGSTOP');
        await frozen.stop();
        assert.ok(!isAlive(postmaster));
    });
});

describe('a local worker', () => {
    const service = useService({ args: ['--limit=run_time=3'] });
    const listed = () =>
        until('a worker is listed', async () => (await service.get('/v1/workers')).json.items[0]);

    it('does not blame an experiment for the run time that it was stopped for', async () => {
        const id = await service.startSpinning({ 'region.length': '3G' });
        const simulator = simulatorOf(await listed());
        signal(simulator, 'SIGSTOP');
        await sleep(3500);
        signal(simulator, 'SIGCONT');
        await service.daemon.logs({ experiment: id, attempt: 1, status: 'broken' });
        await service.cancel(id);
    });

    it('is replaced when it is frozen', async () => {
        const { pid } = await listed();
        signal(pid, 'SIGSTOP');
        assert.equal((await service.run({ fresh: true })).status, 'done');
        assert.ok(!isAlive(pid));
    });
});
