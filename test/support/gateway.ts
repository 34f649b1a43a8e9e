import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll } from 'vitest';
import { startGateway } from '../../src/gateway.ts';
import { testDependencies } from './app.ts';
import { configOf } from './config.ts';

const running = [];
afterAll(() => Promise.all(running.map((gateway) => gateway.stop(0))));

/** Unlike fetch, this sends the path and any Host header as they are. */
export async function send(port, path, { method = 'GET', headers = {} } = {}) {
  const [response] = await once(
    request({ host: '127.0.0.1', port, path, method, headers, agent: false }).end(),
    'response',
  );
  const body = await text(response);
  return { status: response.statusCode, headers: response.headers, body };
}

/** The real gateway in this process, for what needs a socket. Anything else uses `testApp`. */
export async function serve(config, prometheusUrl, variables = {}) {
  const loopback = { SERVER_HOST: '127.0.0.1', SERVER_PORT: '0', HEALTH_HOST: '127.0.0.1', HEALTH_PORT: '0' };
  const { logs, clock, shared } = await testDependencies({ ...loopback, ...variables });
  const compile = (written) => configOf(written, { prometheusUrl, variables, willConnect: true });
  const gateway = await startGateway(await compile(config), shared);
  running.push(gateway);
  const get = (path, options) => send(gateway.port, path, options);
  return {
    ...gateway,
    url: `http://127.0.0.1:${gateway.port}`,
    logs,
    clock,
    get,
    json: async (path) => JSON.parse((await get(path)).body),
    reload: async (written) => gateway.swap(await compile(written)),
  };
}
