// The Debian package, unpacked and run far from the checkout.

import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, it } from 'node:test';

import { axpsimd, scratchFolder } from '../service/lib/paths.mjs';
import { probe, useService } from '../service/lib/service.mjs';

describe('the Debian package', () => {
    const build = dirname(axpsimd);
    const deb = join(
        build,
        readdirSync(build).find((name) => name.endsWith('.deb')),
    );
    const root = scratchFolder();
    execFileSync('dpkg-deb', ['--extract', deb, root]);
    const service = useService({ program: join(root, 'usr/bin/axpsimd'), cwd: root });

    it('runs an example and a dynamic program, and serves the dashboard', async () => {
        for (const binary of ['example:compress', probe('probe-dynamic')]) {
            const { status, result } = await service.run({ binary, 'region.length': '50K' });
            assert.equal(status, 'done');
            assert.equal(result.instructions, 50_000);
        }
        assert.match((await service.get('/')).text, /<title>axpsim/);
    });

    it("answers the README's first request", () => {
        const readme = readFileSync(join(root, 'usr/share/doc/axpsim/README.md'), 'utf8');
        const commands = readme.split('```').find((block) => block.includes('curl -F'));
        const cwd = scratchFolder();
        writeFileSync(
            join(cwd, 'program.c'),
            '#include <stdio.h>\nint main(int n, char **a) { return fgetc(fopen(a[2], "r")) < 0; }',
        );
        writeFileSync(join(cwd, 'book.txt'), 'words');
        const script = commands.replace(/^sh\n/, '').replace('localhost:8080', service.url);
        const cpi = JSON.parse(execFileSync('bash', ['-ec', script], { cwd, stdio: 'pipe' }));
        assert.ok(cpi.value > 0, JSON.stringify(cpi));
    });

    it('has a unit in which systemd finds nothing wrong', () => {
        const unit = readFileSync(join(root, 'usr/lib/systemd/system/axpsimd.service'), 'utf8');
        const copy = join(scratchFolder(), 'axpsimd.service');
        writeFileSync(copy, unit.replace('ExecStart=', `ExecStart=${root}`));
        const args = ['verify', '--man=no', '--recursive-errors=no', copy];
        const { status, stderr } = spawnSync('systemd-analyze', args, { encoding: 'utf8' });
        assert.deepEqual([status, stderr], [0, '']);
    });

    it('holds the header, the links, the Slurm script and the manual', () => {
        const paths = [
            'include/axpsim.h',
            'bin/sim-outorder',
            'share/axpsim/slurm-workers.sh',
            'share/doc/axpsim/docs',
            'share/man/man1/axpsim-run.1.gz',
            'share/bash-completion/completions/axpsim',
        ];
        assert.deepEqual(
            paths.filter((path) => !existsSync(join(root, 'usr', path))),
            [],
        );
    });

    it('depends on what it links, on what it loads and on the libraries of guests', () => {
        const depends = execFileSync('dpkg-deb', ['--field', deb, 'Depends'], { encoding: 'utf8' });
        for (const name of ['libpq5', 'libmicrohttpd12', 'libarchive13', 'libcurl4', 'libc6.1-alpha-cross', 'libgomp1-alpha-cross']) {
            assert.ok(depends.includes(name), `${name} is not in ${depends}`);
        }
    });
});
