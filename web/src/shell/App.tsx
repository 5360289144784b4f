// The frame around every page, and who may see what is in it.

import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

import { outage, refused, token } from '../api/client';
import { useResource } from '../api/resource';
import type { Session } from '../api/types';
import { address } from '../lib/address';
import { sentence } from '../lib/format';
import { useStore } from '../lib/store';
import { WithCatalogue } from '../model/catalogue';
import { SessionContext } from '../model/session';
import { Reference } from '../pages/reference/Reference';
import { Loaded } from '../ui/layout';
import { Overlays } from '../ui/overlays';
import { Routes } from './Routes';
import { SignIn } from './SignIn';
import { TopBar } from './TopBar';

function Outage(): VNode {
    const cause = useStore(outage);
    return (
        <div class="below-bar" role="status">
            {cause && (
                <p class="outage tone-warn">
                    {sentence(cause)} Trying again; what you see may be out of date.
                </p>
            )}
        </div>
    );
}

export function App(): VNode {
    const { path, query } = useStore(address);
    const secret = useStore(token);
    const wasRefused = useStore(refused);
    const { data, error } = useResource<Session>('/v1/session', {
        version: `${secret} ${wasRefused}`,
    });
    // Signing out takes effect at once, before any page asks for more without the token.
    const session = data?.tokens_required && !secret ? { ...data, name: null, role: null } : data;
    const main = useRef<HTMLElement>(null);
    const focusMain = (): void => main.current?.focus({ preventScroll: true });

    const lastPath = useRef(path);
    useEffect(() => {
        if (path === lastPath.current) return;
        lastPath.current = path;
        scrollTo(0, 0);
        focusMain();
    }, [path]);

    const page = ({ role }: Session): VNode =>
        role ? (
            <WithCatalogue>
                <Routes key={path} path={path} query={query} />
            </WithCatalogue>
        ) : (
            <SignIn wasRefused={wasRefused} />
        );

    return (
        <SessionContext.Provider value={session}>
            <button type="button" class="button skip" onClick={focusMain}>
                Skip to the page
            </button>
            <TopBar path={path} />
            <Outage />
            <main ref={main} tabIndex={-1}>
                {path === '/docs' ? (
                    <Reference />
                ) : (
                    <Loaded resource={{ data: session, error }}>{page}</Loaded>
                )}
            </main>
            <Overlays />
        </SessionContext.Provider>
    );
}
