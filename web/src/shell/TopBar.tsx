import type { VNode } from 'preact';

import { token } from '../api/client';
import { IDLE, LIVE, useResource } from '../api/resource';
import type { Health } from '../api/types';
import { href } from '../lib/address';
import { count, plural } from '../lib/format';
import { useStore } from '../lib/store';
import { theme, toggleTheme } from '../lib/theme';
import { useMaySubmit, useSession } from '../model/session';
import { IconButton } from '../ui/controls';
import { Icon } from '../ui/Icon';

/** Each with its address, and the paths that belong to it. */
const SECTIONS: [string, string, RegExp][] = [
    ['Experiments', href('/'), /^\/($|experiments)/],
    ['Compare', href('/compare'), /^\/(compare|sweeps)/],
    ['Gates', href('/gates'), /^\/(gates|series)/],
    ['Workers', href('/workers'), /^\/workers/],
    ['API', '/docs', /^\/docs/],
];

function activityOf({ workers, running, queued }: Health): [state: string, text: string] {
    const work = [running && `${count(running)} running`, queued && `${count(queued)} queued`];
    if (!workers) return ['tone-warn', 'No workers'];
    if (running || queued) return ['tone-info state-running', work.filter(Boolean).join(', ')];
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
    const maySubmit = useMaySubmit();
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
                    <button
                        type="button"
                        class="button button-plain"
                        title={`Signed in as ${session.name}, who may ${session.role ?? ''}`}
                        onClick={() => {
                            token.set('');
                        }}
                    >
                        Sign out <span class="who clipped">{session.name}</span>
                    </button>
                )}
                <IconButton
                    icon={isDark ? 'sun' : 'moon'}
                    label={isDark ? 'Use the light theme' : 'Use the dark theme'}
                    onClick={toggleTheme}
                />
                {maySubmit && (
                    <a
                        class="button button-primary"
                        href={href('/new')}
                        aria-label="New experiment"
                    >
                        <Icon name="plus" />
                        <span>
                            New<span class="when-wide"> experiment</span>
                        </span>
                    </a>
                )}
            </div>
        </header>
    );
}
