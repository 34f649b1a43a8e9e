import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll } from 'vitest';
import { onPath } from '../../scripts/lib/get-prometheus.ts';
import { scratchFolder } from '../../scripts/lib/processes.ts';

const stops = [];
afterAll(() => {
  for (const stop of stops) stop();
});

export async function listening(server, scheme = 'http') {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => {
    server.close();
    server.closeAllConnections?.();
  };
  stops.push(stop);
  const { port } = server.address();
  return { port, url: `${scheme}://127.0.0.1:${port}`, stop };
}

/**
 * Stands in front of a real Prometheus. It records each request, and `interfere` may answer in its place,
 * by returning true, or change the form that it is given.
 */
export async function proxy(upstream, interfere = () => false, tls = undefined) {
  const requests = [];
  const handle = async (request, response) => {
    const { method, url, headers } = request;
    const body = await text(request);
    requests.push({
      method,
      url,
      headers,
      form: new URLSearchParams(body || url.split('?')[1]),
      port: request.socket.remotePort,
    });
    const { form } = requests.at(-1);
    if (await interfere(request, response, form)) return;
    const init =
      method === 'POST' ? { method, body: `${form}`, headers: { 'content-type': headers['content-type'] } } : {};
    const reply = await fetch(upstream + url.slice(url.indexOf('/api/v1')), init);
    response.writeHead(reply.status, { 'content-type': 'application/json' }).end(await reply.text());
  };
  return {
    ...(await listening(tls ? https.createServer(tls, handle) : http.createServer(handle), tls ? 'https' : 'http')),
    requests,
  };
}

export function program(...names) {
  const found = names.map((name) => onPath(name)).find(Boolean);
  if (!found) throw new Error(`${names[0]} is not on PATH; .ci/run lists the packages that these tests need`);
  return found;
}

/** A self-signed certificate for loopback, which is also its own authority. */
export function certificate(days = 30) {
  const folder = scratchFolder();
  const [certFile, keyFile] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
  const request = `req -x509 -newkey rsa:2048 -nodes -days ${days} -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1`;
  execFileSync(program('openssl'), [...request.split(' '), '-out', certFile, '-keyout', keyFile], { stdio: 'pipe' });
  return { certFile, keyFile, cert: readFileSync(certFile), key: readFileSync(keyFile) };
}
