import { once } from 'node:events';
import http, { type RequestListener } from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import { SECOND } from '../lib/duration.ts';
import { messageOf, OperatorError } from '../lib/errors.ts';
import { readSecretFile } from '../lib/files.ts';
import { noteNewConnection } from '../lib/quiet-turn.ts';
import { watchFile } from '../lib/watch-file.ts';
import { isSent } from './body.ts';
import { limitConnections, PipelineLimit, SilentConnections } from './protection/connections.ts';
import type { WarnThrottled } from './telemetry/logger.ts';

/** Longer than proxies keep theirs, so that they never reuse a connection as it closes. */
const IDLE_TIMEOUT = 95 * SECOND;

// Node would keep a parser for each of up to 1,000 connections that have closed.
http.setMaxIdleHTTPParsers(64);

export interface ListenerOptions {
  host?: string;
  port: number;
  /** The variable that sets the port, for messages. */
  portVariable: string;
  readTimeout: number;
  /** How long a connection may be silent while no answer is due. */
  idleTimeout?: number;
  tls?: { certFile: string; keyFile: string };
  warnThrottled: WarnThrottled;
}

export interface Listener {
  port: number;
  /** Lets requests in flight finish, for at most `timeout`. */
  close(timeout: number): Promise<void>;
}

function createServer(handler: RequestListener, { readTimeout, tls, warnThrottled }: ListenerOptions): http.Server {
  const options = {
    requestTimeout: readTimeout,
    headersTimeout: readTimeout,
    connectionsCheckingInterval: Math.min(SECOND, Math.ceil(readTimeout / 2)),
    // This would make a new timer after every answer. `server.timeout` does its job with one for each connection.
    keepAliveTimeout: 0,
  };
  if (!tls) return http.createServer(options, handler);
  // As Buffers, because Node takes an empty string for no certificate at all, and would not refuse it.
  const readPair = (): { cert: Buffer; key: Buffer } => ({
    cert: Buffer.from(readSecretFile(tls.certFile)),
    key: Buffer.from(readSecretFile(tls.keyFile)),
  });
  let server: https.Server;
  try {
    server = https.createServer({ ...options, ...readPair(), handshakeTimeout: readTimeout }, handler);
  } catch (error) {
    throw new OperatorError(`cannot use TLS_CERT_FILE and TLS_KEY_FILE: ${messageOf(error)}`);
  }
  const renew = (): void => {
    try {
      server.setSecureContext(readPair());
    } catch (error) {
      warnThrottled('the new certificate cannot be used, so the old one stays', { detail: messageOf(error) });
    }
  };
  for (const file of [tls.certFile, tls.keyFile]) server.once('close', watchFile(file, renew));
  return server;
}

function stayOpen(): void {}

function listenFailure(error: NodeJS.ErrnoException, { host, port, portVariable }: ListenerOptions): OperatorError {
  if (error.code === 'EADDRINUSE')
    return new OperatorError(`port ${port} is already in use; set ${portVariable} to a free one`);
  if (error.code === 'EACCES')
    return new OperatorError(`this user may not listen on port ${port}; set ${portVariable} to 1024 or above`);
  return new OperatorError(`cannot listen on ${host ?? 'all addresses'}, port ${port}: ${error.message}`);
}

/** Without a host, Node takes IPv6 and IPv4 together, or IPv4 alone where there is no IPv6. */
export async function listen(handler: RequestListener, options: ListenerOptions): Promise<Listener> {
  const pipelineLimit = new PipelineLimit();
  const server = createServer((request, response) => {
    if (!pipelineLimit.admits(response)) return;
    silent.markHeard(request.socket);
    handler(request, response);
    // Listening for the timeout exempts the connection from it, while it waits for this answer.
    if (!isSent(response)) response.on('timeout', stayOpen);
  }, options);
  const silent = new SilentConnections(server);
  limitConnections(server, silent);
  server.on('connection', noteNewConnection);
  server.timeout = options.idleTimeout ?? IDLE_TIMEOUT;
  try {
    await once(server.listen(options.port, options.host), 'listening');
  } catch (error) {
    server.close();
    throw listenFailure(error as NodeJS.ErrnoException, options);
  }
  server.on('error', (error) => options.warnThrottled('the listener had an error', { detail: error.message }));
  return {
    port: (server.address() as AddressInfo).port,
    async close(timeout) {
      const timer = setTimeout(() => server.closeAllConnections(), timeout);
      server.close();
      silent.closeOldest(silent.size);
      await once(server, 'close');
      clearTimeout(timer);
    },
  };
}
