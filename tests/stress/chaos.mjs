// `make chaos`: runs jobs while workers, the API, PostgreSQL and the network between them fail.

import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';

import { parseCount, runScript } from '../bench/lib/script.mjs';
import { until } from '../service/lib/program.mjs';
import { assertAudit, startAudit } from './audit.mjs';
import { awaitEnding, inParallel, send, storeGuest, submitAll } from './client.mjs';
import { Installation } from './installation.mjs';

const OPTIONS = {
    jobs: { fallback: '3000', help: 'experiments to run' },
    faults: { fallback: '1000', help: 'faults to cause' },
    longest: { fallback: '10', help: 'seconds that a fault lasts at most' },
    without: { fallback: '', help: 'leaves out the faults whose names match this pattern' },
    seed: { fallback: '1', help: 'chooses the definitions, the faults and their moments' },
};
const JOBS_PER_DEFINITION = 8;
const LONGEST_CALM_MILLISECONDS = 150;

function seededRandom(seed) {
    let draws = 0;
    const draw = () => createHash('sha256').update(`${seed} ${draws++}`).digest();
    return () => draw().readUInt32BE() / 2 ** 32;
}

function makeDefinition(installation, binaries) {
    const pick = (...items) => installation.pick(items);
    const steps = String(Math.floor(1000 * 100 ** installation.random()));
    const work = ['work', steps];
    return {
        binary: pick(...binaries),
        input: { args: pick(work, work, work, work, ['complain', '3'], ['null']) },
        config: { l1d: { size: pick('8KB', '32KB', '64KB') } },
        policy: pick('functional', 'cache', 'detailed', 'smarts', 'simpoint', 'auto'),
        priority: pick('low', 'normal', 'high'),
        seed: pick(1, 2, 3),
    };
}

/** All of an ending that must not depend on the host, or on which other runs have finished. */
async function outcomeOf(api, id) {
    const { status, result, failure } = await awaitEnding(api, id);
    const outputs = {};
    for (const name of ['stdout', 'stderr', ...(result ? ['samples'] : [])]) {
        outputs[name] = (await send(api, `/v1/experiments/${id}/${name}`)).text;
    }
    const numbers = result && { ...result, cost: 0, speedup: 0, error: result.error.estimated };
    return { status, numbers, failure, outputs };
}

/** As a careful client does: again and again with one key, until it is acknowledged. */
function submitThroughFaults(api, definition, key) {
    const body = JSON.stringify({ ...definition, fresh: true });
    return until(`job ${key} is acknowledged`, async () => {
        const headers = { 'idempotency-key': `job-${key}` };
        const answer = await send(api, '/v1/experiments', body, headers).catch(() => undefined);
        if (!answer || [409, 503].includes(answer.status)) return sleep(100);
        assert.equal(answer.status, 201, answer.text);
        return JSON.parse(answer.text).id;
    });
}

/** Every kind of fault comes once in each round, in a random order. */
function* scheduleFaults(installation, { count, kinds }) {
    for (let made = 0, round = []; made < count; made++) {
        if (!round.length) round = kinds;
        const name = installation.pick(round);
        round = round.filter((other) => other !== name);
        yield name;
    }
}

/** Each fault strikes while its share of the jobs is being submitted and run. */
async function runThroughFaults(installation, definitions, jobs, faults) {
    const submissions = [];
    const tally = new Map();
    let struck = 0;
    for (const name of scheduleFaults(installation, faults)) {
        const due = Math.round((jobs * ++struck) / faults.count);
        for (let job = submissions.length; job < due; job++) {
            const definition = definitions[job % definitions.length];
            submissions.push(submitThroughFaults(installation.api, definition, job));
        }
        await sleep(installation.random() ** 2 * LONGEST_CALM_MILLISECONDS);
        try {
            await installation.faults[name]();
            await Promise.all(submissions);
        } catch (error) {
            throw new Error(`fault ${struck}, ${name}: ${error.message}`, { cause: error });
        }
        if (struck % 100 === 0) console.log(`${struck} of ${faults.count} faults`);
        tally.set(name, (tally.get(name) ?? 0) + 1);
    }
    for (const [name, count] of [...tally].sort()) console.log(`${count} times: ${name}`);
    return Promise.all(submissions);
}

async function main(options) {
    const [jobs, faults] = ['jobs', 'faults'].map((name) => parseCount(name, options[name]));
    const installation = new Installation(seededRandom(options.seed), Number(options.longest));
    const kinds = Object.keys(installation.faults).filter(
        (name) => !options.without || !name.match(options.without),
    );
    await installation.start();
    const { api, keeper } = installation;
    const outcomesOf = (ids) => inParallel(2, ids.length, (index) => outcomeOf(keeper, ids[index]));

    const binaries = [await storeGuest(api, 'probe'), await storeGuest(api, 'probe-dynamic')];
    const definitions = Array.from({ length: Math.ceil(jobs / JOBS_PER_DEFINITION) }, () =>
        makeDefinition(installation, binaries),
    );
    const undisturbed = await outcomesOf(await submitAll(api, definitions));
    assert.ok(undisturbed.every(({ failure }) => !failure || failure.kind === 'guest'));

    startAudit(keeper);
    const ids = await runThroughFaults(installation, definitions, jobs, { count: faults, kinds });
    (await outcomesOf(ids)).forEach((outcome, job) =>
        assert.deepEqual(outcome, undisturbed[job % definitions.length]),
    );
    assert.equal(keeper.sql('SELECT count(*) FROM experiments'), `${definitions.length + jobs}`);
    const claims = assertAudit(keeper, ids);
    await installation.stop();
    console.log(
        `seed ${options.seed}: ${jobs} jobs took ${claims} claims under ${faults} faults. ` +
            'None was lost, ended twice or failed by a fault, and each equals an undisturbed run.',
    );
    return true;
}

await runScript('Runs jobs while parts of the service fail.', OPTIONS, main);
