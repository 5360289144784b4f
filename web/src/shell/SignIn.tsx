import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';

import { ApiError, asApiError, refused, request, token } from '../api/client';
import { sentence } from '../lib/format';
import { Snippet } from '../ui/controls';
import { Card } from '../ui/layout';

async function signIn(secret: string): Promise<void> {
    if (!/^[!-~]+$/.test(secret))
        throw new ApiError('A token is one word of letters, digits and signs');
    await request('/v1/session', { headers: { Authorization: `Bearer ${secret}` } });
    refused.set(false);
    token.set(secret);
}

export function SignIn({ wasRefused }: { wasRefused: boolean }): VNode {
    const [error, setError] = useState(wasRefused ? 'The server asks for a new token' : '');
    const input = useRef<HTMLInputElement>(null);
    useEffect(() => {
        document.title = 'Sign in · axpsim';
        input.current?.focus();
    }, []);
    const onSubmit = (event: Event): void => {
        event.preventDefault();
        signIn(input.current?.value.trim() ?? '').catch((thrown: unknown) => {
            setError(asApiError(thrown).message);
        });
    };
    return (
        <form class="sign-in" onSubmit={onSubmit}>
            {/* Password managers file a secret under a name. */}
            <input hidden readOnly autocomplete="username" value="axpsim" />
            <Card title="Sign in" hint="This browser keeps your token until you sign out.">
                <div class="field">
                    <label class="field-head" for="token">
                        Token
                    </label>
                    <input
                        ref={input}
                        id="token"
                        type="password"
                        autocomplete="current-password"
                        required
                        aria-invalid={Boolean(error)}
                    />
                    {error && (
                        <p class="field-error" role="alert">
                            {sentence(error)}
                        </p>
                    )}
                </div>
                <button class="button button-primary button-large">Sign in</button>
                <div>
                    <h3>Whoever runs the server can make you one</h3>
                    <Snippet label="command" text="axpsimd token create NAME --role submit" />
                </div>
            </Card>
        </form>
    );
}
