// Which page an address shows.

import type { VNode } from 'preact';
import { useErrorBoundary } from 'preact/hooks';

import { type Address, href } from '../lib/address';
import { ComparePage } from '../pages/compare/ComparePage';
import { FunctionsPage } from '../pages/compare/FunctionsPage';
import { SweepPage } from '../pages/compare/SweepPage';
import { ExperimentPage } from '../pages/experiment/ExperimentPage';
import { ExperimentsPage } from '../pages/experiments/ExperimentsPage';
import { GatePage } from '../pages/gates/GatePage';
import { GatesPage } from '../pages/gates/GatesPage';
import { SeriesPage } from '../pages/gates/SeriesPage';
import { NewExperiment, NewGate } from '../pages/new/NewExperiment';
import { WorkersPage } from '../pages/WorkersPage';
import { Empty } from '../ui/layout';

function decoded(text: string): string {
    try {
        return decodeURIComponent(text);
    } catch {
        return text;
    }
}

const ROUTES: [RegExp, (query: URLSearchParams, parameter: string) => VNode][] = [
    [/^\/(?:experiments)?$/, (query) => <ExperimentsPage query={query} />],
    [/^\/new$/, (query) => <NewExperiment query={query} />],
    [/^\/experiments\/(\d+)$/, (_, id) => <ExperimentPage id={Number(id)} />],
    [/^\/(?:compare|sweeps)$/, (query) => <ComparePage query={query} />],
    [/^\/compare\/functions$/, (query) => <FunctionsPage query={query} />],
    [/^\/sweeps\/(\d+)$/, (query, id) => <SweepPage id={Number(id)} query={query} />],
    [/^\/(?:gates|series)$/, (query) => <GatesPage query={query} />],
    [/^\/gates\/new$/, (query) => <NewGate query={query} />],
    [/^\/gates\/(\d+)$/, (_, id) => <GatePage id={Number(id)} />],
    [/^\/series\/(.+)$/, (query, name) => <SeriesPage name={decoded(name)} query={query} />],
    [/^\/workers$/, () => <WorkersPage />],
];

export function Routes({ path, query }: Address): VNode {
    // A fault in one page must not take the navigation with it.
    const [fault] = useErrorBoundary((error) => {
        reportError(error);
    }) as [unknown, unknown];
    if (fault)
        return (
            <Empty title="This page could not be shown">
                <p>Reload it. If that does not help, the browser's console has the cause.</p>
            </Empty>
        );
    for (const [pattern, page] of ROUTES) {
        const match = pattern.exec(path);
        if (match) return page(query, match[1] ?? '');
    }
    return (
        <Empty title="There is no such page">
            <a class="button" href={href('/')}>
                Go to the experiments
            </a>
        </Empty>
    );
}
