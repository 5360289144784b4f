// A real slurmctld and slurmd of our own, on loopback. The node has three CPUs, and jobs in the
// partition `urgent` pre-empt those in `spare`.

import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';

import { scratchFolder } from '../service/lib/paths.mjs';
import { freePort, Program, until } from '../service/lib/program.mjs';

async function configuration(folder) {
    const host = hostname().split('.')[0];
    const { username } = userInfo();
    return `ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${await freePort()}
SlurmdPort=${await freePort()}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.socket,cred_expire=5
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
NodeName=node NodeHostname=${host} NodeAddr=127.0.0.1 CPUs=3 RealMemory=16000
PartitionName=spare Nodes=node PriorityTier=1 Default=YES
PartitionName=urgent Nodes=node PriorityTier=2
`;
}

export class Slurm {
    folder = scratchFolder();
    env = { SLURM_CONF: join(this.folder, 'slurm.conf') };
    daemons = [];

    /** Gives what a command of Slurm's prints. */
    run(command, args, env) {
        const options = { cwd: this.folder, env: { ...process.env, ...this.env, ...env } };
        return execFileSync(command, args, { ...options, encoding: 'utf8' }).trim();
    }

    launch(name, ...args) {
        this.daemons.unshift(new Program(`/usr/sbin/${name}`, args, { env: this.env }));
    }

    async startMunge() {
        const path = (name) => join(this.folder, `munge.${name}`);
        this.run('/usr/sbin/mungekey', ['--create', `--keyfile=${path('key')}`]);
        const files = ['key', 'pid', 'seed'].map((name) => `--${name}-file=${path(name)}`);
        this.launch('munged', '--foreground', '--force', `--socket=${path('socket')}`, ...files);
        await until('munged serves', () => /Created \d+ work threads?/.test(this.daemons[0].stderr));
    }

    async start() {
        for (const name of ['state', 'spool']) mkdirSync(join(this.folder, name));
        writeFileSync(this.env.SLURM_CONF, await configuration(this.folder));
        await this.startMunge();
        this.launch('slurmctld', '-D');
        this.launch('slurmd', '-D', '-N', 'node');
        await until('the node is idle', () => this.run('sinfo', ['-hNpspare', '-o%T']) === 'idle');
    }

    /** Gives the job's id. */
    submit(args, env) {
        return this.run('sbatch', ['--parsable', ...args], env);
    }

    untilIdle() {
        return until('Slurm has no job left', () => !this.run('squeue', ['--noheader']));
    }

    async stop() {
        this.run('scancel', ['--me']);
        await this.untilIdle();
        for (const daemon of this.daemons) await daemon.stop();
    }
}
