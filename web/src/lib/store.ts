// A value that lives outside any component, and that components can follow.

import { useLayoutEffect, useState } from 'preact/hooks';

export class Store<T> {
    private readonly listeners = new Set<(value: T) => void>();

    constructor(private current: T) {}

    get value(): T {
        return this.current;
    }

    set(value: T): void {
        if (value === this.current) return;
        this.current = value;
        for (const listener of [...this.listeners]) listener(value);
    }

    /** Gives the function that ends the subscription. */
    subscribe(listener: (value: T) => void): () => void {
        this.listeners.add(listener);
        return () => this.listeners.delete(listener);
    }
}

export function useStore<T>(store: Store<T>): T {
    const [, redraw] = useState(store.value);
    useLayoutEffect(() => {
        redraw(store.value);
        return store.subscribe(redraw);
    }, [store]);
    return store.value;
}

/** Text that outlives the page, where the browser allows that. Empty text is not kept. */
export function remembered(key: string): Store<string> {
    const store = new Store('');
    try {
        store.set(localStorage.getItem(key) ?? '');
        store.subscribe((value) => {
            if (value) localStorage.setItem(key, value);
            else localStorage.removeItem(key);
        });
        addEventListener('storage', (event) => {
            if (event.key === key) store.set(event.newValue ?? '');
        });
    } catch {
        // Storage is switched off, so the value lasts as long as the page.
    }
    return store;
}
