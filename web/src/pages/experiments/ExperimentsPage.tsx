// The home page.

import type { VNode } from 'preact';

import { post } from '../../api/client';
import type { Summary } from '../../api/types';
import { changed, changeQuery, go, href, links, withQuery } from '../../lib/address';
import { capitalised } from '../../lib/format';
import { useCatalogue } from '../../model/catalogue';
import { curlLine, formOf, type Part } from '../../model/curl';
import { FIRST_EXAMPLE, nameAt } from '../../model/experiment';
import { choicesOf, optionAt } from '../../model/options';
import { useDenial } from '../../model/session';
import { Action, Download, FormLink, Search, Select, Snippet } from '../../ui/controls';
import { Icon } from '../../ui/Icon';
import { Empty, Page } from '../../ui/layout';
import { FIRST_PAGE } from '../../ui/Pager';
import { ExperimentList, useList } from './ExperimentList';

const STATUSES = ['queued', 'running', 'done', 'failed', 'cancelled'];
const CHOSEN = ['search', 'status', 'policy', 'preset', 'binary'];
/** These come from links, and show as chips. */
const LINKED = ['label', 'sweep', 'owner', 'name', 'ids'];

/** The filters that lists and comparisons share. */
export const filtersOf = (query: URLSearchParams): URLSearchParams =>
    new URLSearchParams([...query].filter(([name]) => [...CHOSEN, ...LINKED].includes(name)));

/** A filter's value as the reader knows it: a program by the name that its runs have for it. */
export const filterText = (value: string, runs: Summary[] = []): string =>
    nameAt(runs.find(({ program }) => program === value) ?? { file_names: {} }, 'binary', value);

function Welcome(): VNode {
    const parts: Part[] = [...Object.entries(FIRST_EXAMPLE), ['reference', 'true']];
    const runExample = async (): Promise<void> => {
        const { id } = await post<{ id: number }>('/v1/experiments', formOf(parts));
        go(links.experiment(id));
    };
    return (
        <div class="card">
            <Empty title="Nothing has been simulated yet">
                <p>
                    Give axpsim an Alpha program and a processor. It gives back the CPI with an
                    error bar, the miss rates, and where the cycles went.
                </p>
                <div class="actions">
                    <Action
                        look="primary"
                        icon="play"
                        label="Run an example"
                        denied={useDenial()}
                        run={runExample}
                    />
                    <FormLink href={href('/new')}>Use your own program</FormLink>
                </div>
                <Snippet
                    label="curl line"
                    text={curlLine('/v1/experiments?wait=60', [['binary', new File([], 'a.out')]])}
                />
            </Empty>
        </div>
    );
}

function Filters({ filters, runs }: { filters: URLSearchParams; runs?: Summary[] }): VNode {
    const { options, presets, examples } = useCatalogue();
    const setter = (name: string) => (value: string | string[]) => {
        changeQuery({ ...FIRST_PAGE, [name]: value });
    };
    const choice = (
        name: string,
        label: string,
        values: string[],
        text = (value: string) => filterText(value, runs),
    ): VNode => (
        <Select
            label={label}
            value={filters.get(name) ?? ''}
            options={[
                ['', `Any ${label.toLowerCase()}`],
                ...values.map((value) => [value, text(value)] as const),
            ]}
            onChange={setter(name)}
        />
    );
    const addLabel = (event: KeyboardEvent & { currentTarget: HTMLInputElement }): void => {
        const input = event.currentTarget;
        if (event.key !== 'Enter' || !input.value || !input.reportValidity()) return;
        setter('label')([...filters.getAll('label'), input.value.trim()]);
        input.value = '';
    };
    const programs = new Set([
        ...examples.map(({ binary }) => binary),
        ...filters.getAll('binary'),
    ]);
    const machines = presets.map(({ name }) => name);
    return (
        <div class="toolbar" role="search">
            <Search
                label="Search names"
                placeholder="Search names and programs"
                value={filters.get('search') ?? ''}
                onChange={setter('search')}
            />
            {choice('status', 'Status', STATUSES, capitalised)}
            {choice('binary', 'Program', [...programs])}
            {choice('preset', 'Machine', machines)}
            {choice('policy', 'Policy', choicesOf(optionAt(options, 'policy') ?? {}) ?? [])}
            <input
                aria-label="Label"
                placeholder="label=value ↵"
                title="A label, such as branch=main. Press Enter to filter by it."
                pattern=".+[=:].*"
                size={14}
                onKeyDown={addLabel}
            />
            {[...filters]
                .filter(([name]) => LINKED.includes(name))
                .map(([name, value]) => (
                    <button
                        key={`${name} ${value}`}
                        type="button"
                        class="button chip tone-info"
                        aria-label={`Remove the filter ${name} ${value}`}
                        onClick={() => {
                            setter(name)(filters.getAll(name).filter((other) => other !== value));
                        }}
                    >
                        <span class="clipped">{name === 'label' ? value : `${name} ${value}`}</span>
                        <Icon name="close" />
                    </button>
                ))}
        </div>
    );
}

export function ExperimentsPage({ query }: { query: URLSearchParams }): VNode {
    const filters = filtersOf(query);
    const list = useList(filters, query);
    const isFiltered = Boolean(filters.toString());
    if (!isFiltered && !query.has('page') && !list.stale && list.data?.items.length === 0)
        return (
            <Page title="Experiments">
                <Welcome />
            </Page>
        );

    const csv = withQuery('/v1/experiments', changed(filters, { sort: list.sort, format: 'csv' }));
    const actions = (
        <>
            {isFiltered && (
                <a class="button" href={href('/compare', filters)}>
                    Compare all matches
                </a>
            )}
            <Download path={csv} name="experiments.csv">
                CSV
            </Download>
        </>
    );
    const empty = (
        <Empty title="No experiment matches">
            <a class="button" href={href('/')}>
                Clear the filters
            </a>
        </Empty>
    );
    return (
        <Page title="Experiments" actions={actions}>
            <div class="card">
                <Filters filters={filters} runs={list.data?.items} />
                <ExperimentList list={list} empty={empty} />
            </div>
        </Page>
    );
}
