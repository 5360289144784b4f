// Gates through a test's service.

import assert from 'node:assert/strict';

import { encodeForm, FORM_TYPE, upload } from '../service/lib/service.mjs';
import { version } from './versions.mjs';

export const program = (stamp) => upload('a.out', version(stamp));

let seriesCount = 0;

/**
 * A series of its own. Its gates take the ordinary program unless their fields name another. They
 * run it as linked, which costs a quarter of the default; `layouts: undefined` asks for that.
 */
export class Series {
    constructor(service, common = {}) {
        this.service = service;
        this.common = { series: `series ${++seriesCount}`, layouts: 'none', ...common };
        this.path = `/v1/series/${encodeURIComponent(this.common.series)}`;
    }

    post(fields, query = '', service = this.service) {
        const all = Object.entries({ binary: program(), ...this.common, ...fields });
        const form = encodeForm(Object.fromEntries(all.filter(([, value]) => value !== undefined)));
        return service.post(`/v1/gates${query}`, form, FORM_TYPE);
    }

    async submit(fields, query, service) {
        const response = await this.post(fields, query, service);
        assert.equal(response.status, 201, response.text);
        return response.json;
    }

    /** Gives the gate, which must have come to that verdict. */
    async expect(verdict, fields, summary = /./) {
        const gate = await this.submit(fields, '?wait=60');
        assert.equal(gate.verdict, verdict, gate.summary);
        assert.match(gate.summary, summary);
        return gate;
    }

    async read(query = '') {
        return (await this.service.get(this.path + query)).json;
    }

    async gate({ id }, query = '') {
        return (await this.service.get(`/v1/gates/${id}${query}`)).json;
    }

    act(action, { id }) {
        return this.service.post(`/v1/gates/${id}/${action}`);
    }
}
