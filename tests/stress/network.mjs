// A network between a private PostgreSQL and its clients that can be cut: a relay on loopback.

import { once } from 'node:events';
import net from 'node:net';
import { join } from 'node:path';

export class Network {
    /** For each connection, the sockets to the client and to the server. */
    links = new Set();
    isCut = false;

    /** `service` is the axpsimd that runs the PostgreSQL. */
    async start(service) {
        this.socketPath = join(service.data, 'postgres/.s.PGSQL.5432');
        this.listener = net.createServer({ noDelay: true }, (client) => this.relay(client));
        await once(this.listener.listen(0, '127.0.0.1').unref(), 'listening');
        this.url = `postgresql://axpsim@127.0.0.1:${this.listener.address().port}/postgres`;
        return this;
    }

    relay(client) {
        const link = { client, server: net.connect(this.socketPath) };
        this.links.add(link);
        for (const [from, to] of [
            [link.client, link.server],
            [link.server, link.client],
        ]) {
            from.unref().on('error', () => {});
            from.on('data', (bytes) => link.isLost || to.write(bytes));
            from.on('close', () => {
                if (link.isLost && from === link.server) return;
                this.links.delete(link);
                to.end();
            });
            if (this.isCut) from.pause();
        }
    }

    /** Nothing passes, and neither end is told. */
    cut() {
        this.isCut = true;
        for (const { client, server } of this.links) for (const end of [client, server]) end.pause();
    }

    mend() {
        this.isCut = false;
        for (const { client, server } of this.links) {
            for (const end of [client, server]) end.resume();
        }
    }

    /** Closes every connection. */
    reset() {
        for (const { client } of this.links) client.destroy();
    }

    /** As a firewall that forgets them does: the server sees them close, and the clients nothing. */
    forget() {
        for (const link of this.links) {
            link.isLost = true;
            link.server.destroy();
        }
    }
}
