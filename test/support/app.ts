import { createApp } from '../../src/app.ts';
import { readSettings } from '../../src/config/environment.ts';
import { createLogger } from '../../src/server/logger.ts';
import { createProcessServices, servicesFor } from '../../src/services.ts';
import { manualClock } from './clock.ts';
import { configOf } from './config.ts';

/** The process's services, with the log in `logs` and a clock that stands still. */
export async function testServices(variables = {}) {
  const settings = readSettings(variables);
  const logs = [];
  const clock = manualClock();
  const logger = createLogger(settings.log, { write: (line) => logs.push(line) });
  return { logs, clock, shared: await createProcessServices(settings, logger, clock) };
}

/** The real app, driven through `app.request()` with no socket. */
export async function testApp(written, prometheusUrl, variables = {}) {
  const { logs, clock, shared } = await testServices(variables);
  const config = await configOf(written, { prometheusUrl, variables, willConnect: true });
  const services = servicesFor(config, shared);
  const app = createApp(config, services);

  async function get(path, init) {
    const response = await app.request(path, init);
    return { status: response.status, headers: Object.fromEntries(response.headers), body: await response.text() };
  }
  return { app, config, services, logs, clock, get, json: async (path) => JSON.parse((await get(path)).body) };
}
