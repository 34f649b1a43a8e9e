// Servers that send one recorded answer and do nothing else. They show how fast that answer can be served at all.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { get, type IncomingMessage } from 'node:http';
import { basename, dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { findNginx, startNginx } from '../lib/nginx.ts';
import { freePort, LOOPBACK, launch, type Running, scratchFolder } from '../lib/processes.ts';
import { onServerCore } from './cores.ts';

const ADDED_BY_SERVER = ['date', 'connection', 'keep-alive'];
const BARE_SERVER = fileURLToPath(new URL('bare-server.js', import.meta.url));

export type Server = Running & { url: string };

export interface Recording {
  headers: [name: string, value: string][];
  bodyFile: string;
  bytes: number;
}

/** The answer's bytes as they were sent. `fetch` would unpack them. */
export async function recordAnswer(url: string, requestHeaders: Record<string, string> = {}): Promise<Recording> {
  const [response] = (await once(get(url, { headers: requestHeaders }), 'response')) as [IncomingMessage];
  const body = await buffer(response);
  const bodyFile = join(scratchFolder(), 'body');
  writeFileSync(bodyFile, body);
  const headers = Object.entries(response.headers).filter(([name]) => !ADDED_BY_SERVER.includes(name));
  return { headers: headers as Recording['headers'], bodyFile, bytes: body.length };
}

export async function startBare({ headers, bodyFile }: Recording, node: string): Promise<Server> {
  const port = await freePort();
  const url = `http://${LOOPBACK}:${port}`;
  const settings = JSON.stringify({ port, headers: headers.flat(), bodyFile });
  return { ...(await launch(...onServerCore(node, [BARE_SERVER, settings]), {}, url)), url };
}

/** Undefined where nginx is not installed. */
export async function startStaticNginx({ headers, bodyFile }: Recording): Promise<Server | undefined> {
  const nginx = findNginx();
  if (!nginx) return undefined;
  const address = `${LOOPBACK}:${await freePort()}`;
  const directives = headers
    .filter(([name]) => name !== 'content-length')
    .map(
      ([name, value]) => `${name === 'content-type' ? 'default_type' : `add_header ${name}`} ${JSON.stringify(value)};`,
    );
  const site = `server {
    listen ${address};
    keepalive_requests 1000000000; open_file_cache max=1; output_buffers 1 1m; etag off; types {}
    root ${dirname(bodyFile)}; try_files /${basename(bodyFile)} =404; ${directives.join(' ')}
  }`;
  const url = `http://${address}`;
  return { ...(await startNginx(site, `${url}/ready`, onServerCore(nginx, []).flat())), url };
}
