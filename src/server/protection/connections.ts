// Bounds what open connections can hold before any request of theirs reaches the app.
import http, { type Server, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { CONNECTIONS } from '../../limits.ts';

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

/** Limits the number of connections. Idle and silent ones must not keep visitors out, so they make room when it is full. */
export function limitConnections(server: Server, silent: SilentConnections): void {
  let open = 0;
  function count(change: number): void {
    open += change;
    // Node reads this option anew for each connection.
    const maxHeaderSize = open <= CONNECTIONS.withLargeHeaders ? CONNECTIONS.headerBytes : http.maxHeaderSize;
    Object.assign(server, { maxHeaderSize });
  }
  function makeRoom(): void {
    server.closeIdleConnections();
    // The newest may be visitors whose request is on its way.
    silent.closeOldest(Math.floor(silent.size / 2));
  }
  server.maxConnections = CONNECTIONS.open;
  server.prependListener('connection', (socket) => {
    count(1);
    socket.once('close', () => count(-1));
  });
  server.on('connection', () => server.getConnections((_, total) => total >= CONNECTIONS.open && makeRoom()));
  server.on('drop', makeRoom);
}

/** Counts pipelined requests: those that a client sends before its earlier ones are answered. Node takes any number. */
export class PipelineLimit {
  private readonly waiting = new WeakMap<Socket, number>();
  private total = 0;

  /** Whether the request may be served. If not, its connection has been closed. */
  admits(response: ServerResponse): boolean {
    // Node gives a response its socket only when those before it have been sent.
    if (response.socket) return true;
    const { socket } = response.req;
    if (socket.destroyed) return false;
    if (!this.waiting.has(socket)) socket.once('close', () => this.count(socket, -Infinity));
    // The one that is being answered does not wait, and counts as unanswered too.
    if (1 + this.count(socket, 1) > CONNECTIONS.unanswered || this.total > CONNECTIONS.pipelined) {
      this.count(socket, -Infinity);
      socket.destroy();
      return false;
    }
    response.once('socket', () => this.count(socket, -1));
    return true;
  }

  /** Changes the number that wait on this connection, down to 0 at most, and gives the new one. */
  private count(socket: Socket, change: number): number {
    const before = this.waiting.get(socket) ?? 0;
    const after = Math.max(0, before + change);
    this.waiting.set(socket, after);
    this.total += after - before;
    return after;
  }
}
