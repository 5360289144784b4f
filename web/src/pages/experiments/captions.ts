// What sets each row of a list apart. That is in the definitions, which are large but never change,
// so each is read once while the list itself polls summaries.

import { useRef } from 'preact/hooks';

import { useResource } from '../../api/resource';
import type { Experiment, Items, Summary } from '../../api/types';
import { withQuery } from '../../lib/address';
import { type Catalogue, useCatalogue } from '../../model/catalogue';
import {
    commandOf,
    namedChangesOf,
    SELF_EVIDENT,
    settingText,
    variedText,
} from '../../model/experiment';
import { type Setting, withEntryInPath } from '../../model/options';

const SHOWN = /^(config|policy|region|seed)\b/;

function captionOf(run: Experiment, catalogue: Catalogue): string {
    const { name, binary, input } = run.definition;
    const varied = Object.keys(run.varied ?? {}).map((path): Setting => [
        path,
        variedText(catalogue.options, run, path),
    ]);
    const changes = namedChangesOf(run, catalogue).filter(([path]) => SHOWN.test(path));
    const settings = [...new Map([...varied, ...changes.map(withEntryInPath)])]
        .filter(([path]) => ![...SELF_EVIDENT, 'input.args'].includes(path))
        .map(settingText);
    const showsProgram = name && (binary.startsWith('example:') || run.varied?.binary);
    const command = showsProgram ? commandOf(run) : input.args.join(' ');
    return [command, ...settings].filter(Boolean).join(' · ');
}

/** By id. Each is missing until it has been read. */
export function useCaptions(runs: Summary[]): ReadonlyMap<number, string> {
    const catalogue = useCatalogue();
    const captions = useRef(new Map<number, string>()).current;
    const ids = runs.map(({ id }) => id).filter((id) => !captions.has(id));
    const path = withQuery('/v1/experiments', { ids: ids.join(), limit: ids.length });
    const { data } = useResource<Items<Experiment>>(ids.length ? path : undefined);
    for (const run of data?.items ?? []) captions.set(run.id, captionOf(run, catalogue));
    return captions;
}
