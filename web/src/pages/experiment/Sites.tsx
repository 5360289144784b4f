// The instructions that cost most: branches that are mispredicted, and loads that miss.

import type { VNode } from 'preact';

import type { Result } from '../../api/types';
import * as format from '../../lib/format';
import { Card, Table } from '../../ui/layout';

interface SiteTableProps {
    title: string;
    hint: string;
    /** What is counted. */
    events: string;
    sites: Result['missing_loads'];
}

function SiteTable({ title, hint, events, sites }: SiteTableProps): VNode | null {
    if (!sites?.length) return null;
    const hasLatency = sites.some(({ latency }) => format.isKnown(latency));
    return (
        <Card title={title} hint={hint} flush>
            <Table>
                <thead>
                    <tr>
                        <th>Function and address</th>
                        <th class="figure">{events}</th>
                        <th class="figure">Share</th>
                        {hasLatency && <th class="figure">Latency</th>}
                    </tr>
                </thead>
                <tbody>
                    {sites.map((site, index) => (
                        <tr key={index}>
                            <td class="elastic">
                                <div class="site">
                                    <code class="clipped" title={site.function ?? undefined}>
                                        {site.function ?? format.UNKNOWN}
                                    </code>
                                    <span class="hint clipped">
                                        <code>{site.address}</code> {site.module}
                                    </span>
                                </div>
                            </td>
                            <td class="figure">{format.count(site.count)}</td>
                            <td class="figure strong">{format.percent(site.share)}</td>
                            {hasLatency && <td class="figure">{format.whole(site.latency)}</td>}
                        </tr>
                    ))}
                </tbody>
            </Table>
        </Card>
    );
}

export function Sites({ result }: { result: Result }): VNode {
    const source = result.exact ? '' : ' Estimated from the samples.';
    return (
        <div class="columns">
            <SiteTable
                title="Branches mispredicted most"
                hint={`Wrong directions and wrong indirect targets.${source}`}
                events="Wrong"
                sites={result.mispredicted_branches}
            />
            <SiteTable
                title="Loads that miss most"
                hint={`Misses in the L1D, and their mean latency in cycles.${source}`}
                events="Misses"
                sites={result.missing_loads}
            />
        </div>
    );
}
