// What the server offers. It is read once, before any page that needs it.

import { type ComponentChildren, createContext, type VNode } from 'preact';
import { useContext, useMemo } from 'preact/hooks';

import { useResource } from '../api/resource';
import type { Example, Items, Preset } from '../api/types';
import { Loaded } from '../ui/layout';
import type { Option } from './options';

export interface Catalogue {
    options: Option;
    presets: Preset[];
    examples: Example[];
}

const Context = createContext<Catalogue>({ options: {}, presets: [], examples: [] });

export const useCatalogue = (): Catalogue => useContext(Context);

export function WithCatalogue({ children }: { children: ComponentChildren }): VNode {
    const options = useResource<Option>('/v1/options');
    const presets = useResource<Items<Preset>>('/v1/presets');
    const examples = useResource<Items<Example>>('/v1/examples');
    const data = useMemo(
        () =>
            options.data &&
            presets.data &&
            examples.data && {
                options: options.data,
                presets: presets.data.items,
                examples: examples.data.items,
            },
        [options.data, presets.data, examples.data],
    );
    const error = options.error ?? presets.error ?? examples.error;
    return (
        <Loaded resource={{ data, error }}>
            {(catalogue) => <Context.Provider value={catalogue}>{children}</Context.Provider>}
        </Loaded>
    );
}
