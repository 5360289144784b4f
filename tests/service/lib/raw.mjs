// A client that sends whatever a test likes, at whatever pace, and need not read.

import { Buffer } from 'node:buffer';
import { once } from 'node:events';
import net from 'node:net';

import { assertConforms } from './openapi.mjs';
import { until } from './program.mjs';

const CONTINUE = 'HTTP/1.1 100 Continue\r\n\r\n';

/** Reads an answer in JSON as it crossed the wire, and holds it to openapi.yaml, once it is whole. */
export function readWire(method, path, text) {
    const [head, body] = text.replace(CONTINUE, '').split('\r\n\r\n');
    const [first, ...lines] = head.split('\r\n');
    const fields = lines.map((line) => line.split(/: (.*)/));
    const headers = Object.fromEntries(fields.map(([name, value]) => [name.toLowerCase(), value]));
    if (!body || Buffer.byteLength(body) < headers['content-length']) return undefined;
    const response = { status: Number(first.split(' ')[1]), headers, json: JSON.parse(body) };
    assertConforms(method, path, response);
    return response;
}

export class RawClient {
    received = '';
    closed = false;

    static async open(service, text = '', { reads = true } = {}) {
        const client = new RawClient();
        const { hostname, port } = new URL(service.url);
        client.socket = net.connect(port, hostname).unref();
        client.socket.on('error', () => {}).on('close', () => (client.closed = true));
        if (reads) client.socket.on('data', (bytes) => (client.received += bytes));
        client.socket.write(text);
        await once(client.socket, 'connect');
        return client;
    }

    /** Sends the head of a request, with the service's token if it has one. */
    static async request(service, line, headers = [], options = {}) {
        const token = service.token ? [`Authorization: Bearer ${service.token}`] : [];
        const lines = [`${line} HTTP/1.1`, 'Host: localhost', ...token, ...headers];
        const client = await RawClient.open(service, `${lines.join('\r\n')}\r\n\r\n`, options);
        [client.method, client.path] = line.split(' ');
        return client;
    }

    /** Sends one letter after another for as long as the connection lasts. */
    trickle() {
        const timer = setInterval(() => this.socket.write('x'), 100).unref();
        this.socket.on('close', () => clearInterval(timer));
        return this;
    }

    /** Waits until the server answers `Expect: 100-continue` with its consent. */
    invited() {
        return until('the server asks for the body', () => this.received === CONTINUE);
    }

    answer() {
        return until('the server answers', () => readWire(this.method, this.path, this.received));
    }

    leave() {
        this.socket.destroy();
    }
}
