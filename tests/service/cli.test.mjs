// `axpsim run`, `sweep` and `gate` with --server, beside the same commands with none.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import { join } from 'node:path';
import { describe, it } from 'node:test';

import { planted, version } from '../gates/versions.mjs';
import { axpsim, guestPath, scratchFolder } from './lib/paths.mjs';
import { Program, until } from './lib/program.mjs';
import { assertProblem, useService } from './lib/service.mjs';

describe('axpsim --server', () => {
    const service = useService();
    const folder = scratchFolder();
    const read = (name) => readFileSync(join(folder, name), 'utf8');
    copyFileSync(guestPath('probe'), join(folder, 'probe'));
    copyFileSync(guestPath('probe-dynamic'), join(folder, 'dynamic'));
    copyFileSync('build/examples/modules/gshare', join(folder, 'mine'));

    /** `line` is a command and its words, with spaces between. */
    function start(line, server, env) {
        const [command, ...words] = line.split(' ');
        const args = [command, ...(server ? ['--server', server] : []), ...words];
        return new Program(axpsim, args, {
            cwd: folder,
            env: { no_proxy: '*', AXPSIM_TOKEN: '', ...env },
        });
    }

    async function run(line, server, env) {
        const program = start(line, server, env);
        return { status: await program.exit(), stdout: program.stdout, stderr: program.stderr };
    }

    async function assertRefused(server, message, env) {
        const { status, stderr } = await run('run --retry-time 1 probe', server, env);
        assert.equal(status, 125, stderr);
        assert.match(stderr, message);
    }

    async function idOf(program) {
        const [, id] = await until('it is queued', () => {
            assert.ok(!program.ended, program.stderr);
            return program.stderr.match(/ (\d+) on http/);
        });
        return id;
    }

    /** A proxy for the service. `alter` may answer in its place, and then gives true. */
    async function startProxy(context, alter) {
        const proxy = http.createServer((request, response) => {
            const { method, url, headers } = request;
            const passed = http.request(service.url + url, { method, headers, agent: false });
            request.pipe(passed).on('response', (answer) => {
                if (alter(request, response)) answer.resume();
                else answer.pipe(response.writeHead(answer.statusCode, answer.headers));
            });
        });
        await once(proxy.listen(0, '127.0.0.1'), 'listening');
        context.after(() => proxy.close());
        return `127.0.0.1:${proxy.address().port}`;
    }

    it('gives the output, files, documents and status of a run here', async () => {
        const outputs = (to) =>
            `--output ${to} --json ${to}.json --samples ${to}.csv --functions ${to}.f --hottest 2`;
        const write = '--policy smarts dynamic write é#?.txt text';
        const here = await run(`run ${outputs('here')} ${write}`);
        const there = await run(`run ${outputs('there')} ${write}`, `${service.url}/`);
        const unchanging = (text) => text.replace(/^(axpsim: (upl|exp)| {2}(cost|speed)).*\n/gm, '');
        assert.deepEqual([there.status, unchanging(there.stderr)], [0, unchanging(here.stderr)]);
        for (const name of ['/é#?.txt', '.csv', '.f'])
            assert.equal(read(`there${name}`), read(`here${name}`));
        assert.deepEqual(JSON.parse(read('there.json')).cpi, JSON.parse(read('here.json')).cpi);

        for (const [act, status] of [
            ['complain 3', 3],
            ['null', 128 + 11],
        ]) {
            const alone = await run(`run --quiet probe ${act}`);
            assert.equal(alone.status, status);
            assert.deepEqual(await run(`run --quiet probe ${act}`, service.url), alone);
        }
    });

    it('waits for a reference', async () => {
        const { stderr } = await run('run --set reference=true probe work 9000', service.url);
        assert.match(stderr, /measured +CPI is off by/);
    });

    it('uploads only what the server lacks', async () => {
        mkdirSync(join(folder, 'in'));
        writeFileSync(join(folder, 'in/empty'), '');
        const print = async (text) => {
            writeFileSync(join(folder, 'in/a'), text);
            const { stdout, stderr } = await run('run --dir in probe print a empty', service.url);
            assert.equal(stdout, text, stderr);
            return stderr.match(/uploaded (\d of \d)/)?.[1];
        };
        assert.equal(await print('one'), '2 of 3');
        assert.equal(await print('one'), undefined);
        assert.equal(await print('two'), '1 of 3');
    });

    it('gives the comparison of a sweep here, with a module among its values', async () => {
        const sweep =
            'sweep --set config.branch.update=fetch --vary config.branch.predictor=bimodal,@mine ' +
            '--vary config.l1d.size=4KB,64KB --format csv --json s.json probe work 30000';
        const figures = () =>
            JSON.parse(read('s.json')).rows.map(({ title, speedup }) => [title, speedup]);
        const [here, hereFigures] = [await run(sweep), figures()];
        const there = await run(sweep, service.url);
        assert.deepEqual([here.status, there.status, hereFigures.length], [0, 0, 4], there.stderr);
        assert.deepEqual(figures(), hereFigures);
        assert.equal(there.stdout.split('\n')[0], here.stdout.split('\n')[0]);
    });

    it('names files as they are named now, and lists what a sweep skips', async () => {
        copyFileSync(guestPath('probe'), join(folder, 'renamed'));
        writeFileSync(join(folder, 'a.json'), '{"l2": "1MB"}');
        writeFileSync(join(folder, 'b.cfg'), '-issue:width 2\n');
        const sweep =
            'sweep --quiet --skip-invalid --vary config=@a.json,@b.cfg --vary config.l1d.ways=0,2 ' +
            '--json s.json renamed';
        const outcome = async (server) => {
            const { status, stderr } = await run(sweep, server);
            const { rows, shared } = JSON.parse(read('s.json'));
            return { status, stderr, shared, titles: rows.map(({ title }) => title) };
        };
        const there = await outcome(service.url);
        assert.deepEqual(there, await outcome());
        assert.deepEqual(there.titles, ['a.json', 'b.cfg']);
        assert.match(there.stderr, /skipped config=b.cfg, config.l1d.ways=0: /);
        const [last] = (await service.get('/v1/experiments?limit=1')).json.items;
        assert.equal(last.file_names.binary, 'renamed');
        const malformed = { binary: 'example:join', from_files: [{ name: 'a' }] };
        assertProblem(await service.post('/v1/experiments', JSON.stringify(malformed)), 400, /a list/, 'from_files');
    });

    it('gives the verdict and the figures of a gate here', async () => {
        writeFileSync(join(folder, 'old'), version());
        writeFileSync(join(folder, 'lazy'), version('lazy'));
        writeFileSync(join(folder, 'slow'), planted());
        const withoutIds = (text) => text.replace(/(?<=Gate) \d+|^- (Cand|Base).*\n|^\n/gm, '');
        const outcome = async (words, server) => {
            const { status, stdout } = await run(`gate --json g.json ${words}`, server);
            const { verdict, checks, functions, cpi_stack, round } = JSON.parse(read('g.json'));
            return [status, withoutIds(stdout), verdict, checks, functions, cpi_stack, round];
        };
        for (const [status, words] of [
            [1, '--baseline old --threshold 0.5% slow'],
            [2, '--layouts none --vary binary=old,lazy --vary baseline=slow,old'],
        ]) {
            const here = await outcome(words);
            assert.equal(here[0], status, here[1]);
            assert.deepEqual(await outcome(words, service.url), here);
        }
    });

    it('survives a server that is killed and started again', async () => {
        const blocker = await service.startSpinning();
        const first = await service.sibling().start();
        const client = start('run probe work 1', first.url);
        await idOf(client);
        await first.stop('SIGKILL');
        await until('it tries again', () => client.stderr.includes('trying again'));
        const second = await service.sibling(['--listen', new URL(first.url).host]).start();
        await service.cancel(blocker);
        assert.deepEqual([await client.exit(), client.stdout], [0, '1 steps\n'], client.stderr);
        await second.stop();
    });

    it('queues one experiment although the first answers are lost', async (context) => {
        const faults = [(response) => response.destroy(), (response) => response.writeHead(502).end()];
        const proxy = await startProxy(
            context,
            ({ url }, response) => url === '/v1/experiments' && faults.shift()?.(response),
        );
        const { status, stderr } = await run('run --set name=once probe', proxy);
        assert.deepEqual([status, faults.length], [0, 0], stderr);
        assert.equal((await service.get('/v1/experiments?name=once')).json.items.length, 1);
    });

    it('saves no file outside the folder', async (context) => {
        const answers = { files: '{"items": [{"name": "../stray"}]}', '..%2Fstray': 'text' };
        const proxy = await startProxy(context, ({ url }, response) => {
            const answer = answers[url.split('/').at(-1)];
            return answer && response.end(answer);
        });
        const { status } = await run('run --output out probe', proxy);
        assert.deepEqual([status, existsSync(join(folder, 'stray'))], [125, false]);
    });

    it('cancels on Ctrl-C or SIGTERM, and ends by that signal', async () => {
        for (const [collection, line, signal] of [
            ['experiments', 'run', 'SIGINT'],
            ['sweeps', 'sweep --vary seed=1,2', 'SIGTERM'],
            ['gates', 'gate --baseline dynamic', 'SIGINT'],
        ]) {
            const client = start(`${line} probe spin`, service.url);
            const id = await idOf(client);
            client.process.kill(signal);
            assert.equal(await client.exit(), signal);
            assert.equal((await service.get(`/v1/${collection}/${id}`)).json.status, 'cancelled');
        }
    });

    it('takes a token, and a certificate to trust, from the environment', async () => {
        const request =
            'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test ' +
            '-addext subjectAltName=IP:127.0.0.1 -out a.crt -keyout a.key';
        execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'pipe' });
        const flags = ['--require-tokens', '--tls-certificate=a.crt', '--tls-key=a.key'];
        const secure = await service.sibling(flags, { cwd: folder }).start();
        const trust = { CURL_CA_BUNDLE: 'a.crt' };
        await assertRefused(secure.url, /CURL_CA_BUNDLE/, { CURL_CA_BUNDLE: '' });
        await assertRefused(secure.url, /put one in AXPSIM_TOKEN/, trust);
        await assertRefused(secure.url, /not a token/, { ...trust, AXPSIM_TOKEN: 'wrong' });
        const AXPSIM_TOKEN = `${service.as('ann').token}\r\n`;
        const client = start('run probe', secure.url, { ...trust, AXPSIM_TOKEN });
        assert.equal(await client.exit(), 0, client.stderr);
        const [, id] = client.stderr.match(/experiment (\d+)/);
        assert.equal((await service.experiment(id)).owner, 'ann');
        await secure.stop();
        await assertRefused(secure.url, /does not answer/, trust);
    });

    it('says what is wrong with an address, a token or a definition', async () => {
        const { host } = new URL(service.url);
        await assertRefused(`ftp://${host}`, /takes an address such as/);
        await assertRefused(`http://ann:secret@${host}`, /^(?!.*secret).*no password/);
        await assertRefused(service.url, /a token and no more/, { AXPSIM_TOKEN: 'a\nb: c' });
        const { status, stderr } = await run('run --set config.l1d.ways=0 probe', service.url);
        assert.deepEqual([status, /config.l1d.ways/.test(stderr)], [125, true]);
    });
});
