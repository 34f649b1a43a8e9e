import type { Server } from 'node:http';
import type { Socket } from 'node:net';

/**
 * The connections that have not yet sent a whole request. Node's `closeIdleConnections` takes them for busy, so they
 * would hold up a shutdown, and enough of them would keep all visitors out.
 */
export class SilentConnections {
  /** Oldest first. */
  private readonly sockets = new Set<Socket>();

  constructor(server: Server) {
    server.on('connection', (socket) => this.add(socket));
    server.on('secureConnection', (secure: Socket) => {
      // With TLS, requests come on a second socket, which wraps the first.
      for (const plain of this.sockets) {
        if (plain.remotePort === secure.remotePort && plain.remoteAddress === secure.remoteAddress)
          this.sockets.delete(plain);
      }
      this.add(secure);
    });
  }

  get size(): number {
    return this.sockets.size;
  }

  /** Called for each request. */
  markHeard(socket: Socket): void {
    if (this.sockets.size > 0) this.sockets.delete(socket);
  }

  closeOldest(count: number): void {
    for (const socket of [...this.sockets].slice(0, count)) {
      this.sockets.delete(socket);
      socket.destroy();
    }
  }

  private add(socket: Socket): void {
    this.sockets.add(socket);
    socket.once('close', () => this.sockets.delete(socket));
  }
}
