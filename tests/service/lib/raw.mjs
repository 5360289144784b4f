// A client that sends whatever a test likes, at whatever pace, and need not read.

import { once } from 'node:events';
import net from 'node:net';

import { until } from './program.mjs';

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
    static request(service, line, headers = [], options = {}) {
        const token = service.token ? [`Authorization: Bearer ${service.token}`] : [];
        const lines = [`${line} HTTP/1.1`, 'Host: localhost', ...token, ...headers];
        return RawClient.open(service, `${lines.join('\r\n')}\r\n\r\n`, options);
    }

    /** Sends one letter after another for as long as the connection lasts. */
    trickle() {
        const timer = setInterval(() => this.socket.write('x'), 100).unref();
        this.socket.on('close', () => clearInterval(timer));
        return this;
    }

    hears(pattern) {
        return until(`the server sends ${pattern}`, () => pattern.test(this.received));
    }

    leave() {
        this.socket.destroy();
    }
}
