import type { VNode } from 'preact';

import { token } from '../api/client';
import { IDLE, LIVE, useResource } from '../api/resource';
import type { Health } from '../api/types';
import { href } from '../lib/address';
import { count, plural } from '../lib/format';
import { useStore } from '../lib/store';
import { theme, toggleTheme } from '../lib/theme';
import { useSession } from '../model/session';
import { FormLink, IconButton } from '../ui/controls';
import { Tag } from '../ui/marks';

/** Each with its address, and the paths that belong to it. */
const SECTIONS: [string, string, RegExp][] = [
    ['Experiments', href('/'), /^\/($|experiments)/],
    ['Compare', href('/compare'), /^\/(compare|sweeps)/],
    ['Gates', href('/gates'), /^\/(gates|series)/],
    ['Workers', href('/workers'), /^\/workers/],
    ['API', '/docs', /^\/docs/],
];

function activityOf({ workers, running, queued, warnings }: Health): [state: string, text: string] {
    const work = [running && `${count(running)} running`, queued && `${count(queued)} queued`];
    if (!workers) return ['tone-warn', 'No workers'];
    const state = warnings.length ? 'tone-warn' : 'tone-info state-running';
    if (running || queued) return [state, work.filter(Boolean).join(', ')];
    return ['tone-quiet', `${plural(workers, 'worker')} idle`];
}

/** Its polling also notices an outage on a page that has nothing else to read. */
function Activity({ path }: { path: string }): VNode | null {
    const { data } = useResource<Health>('/healthz', {
        refresh: ({ running }) => (running ? 2 * LIVE : IDLE),
        version: path,
    });
    if (!data) return null;
    const [state, text] = activityOf(data);
    return (
        <a class={`activity state ${state}`} href={href('/workers')}>
            {text}
        </a>
    );
}

export function TopBar({ path }: { path: string }): VNode {
    const session = useSession();
    const isDark = useStore(theme) === 'dark';
    return (
        <header class="top-bar">
            <a class="brand" href={href('/')}>
                axpsim
            </a>
            <nav aria-label="Sections">
                {SECTIONS.map(([name, target, paths]) => (
                    <a
                        key={name}
                        href={target}
                        aria-current={paths.test(path) ? 'page' : undefined}
                    >
                        {name}
                    </a>
                ))}
            </nav>
            <div class="actions">
                {session?.role && <Activity path={path} />}
                {session?.name && (
                    <>
                        <span class="who" role="group" aria-label="Signed in as">
                            <span class="clipped" title={session.name}>
                                {session.name}
                            </span>
                            <Tag>{session.role}</Tag>
                        </span>
                        <IconButton
                            icon="leave"
                            label="Sign out"
                            onClick={() => {
                                token.set('');
                            }}
                        />
                    </>
                )}
                <IconButton
                    icon={isDark ? 'sun' : 'moon'}
                    label={isDark ? 'Use the light theme' : 'Use the dark theme'}
                    onClick={toggleTheme}
                />
                {session?.role && (
                    <FormLink look="primary" icon="plus" href={href('/new')} label="New experiment">
                        <span>
                            New<span class="when-wide"> experiment</span>
                        </span>
                    </FormLink>
                )}
            </div>
        </header>
    );
}
