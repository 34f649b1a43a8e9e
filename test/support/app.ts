import { createApp } from '../../src/app.ts';
import { readSettings } from '../../src/config/environment.ts';
import { createProcessDependencies, dependenciesFor } from '../../src/dependencies.ts';
import { createLogger } from '../../src/server/telemetry/logger.ts';
import { manualClock } from './clock.ts';
import { configOf } from './config.ts';

/** The process's dependencies, with the log in `logs` and a clock that stands still. */
export async function testDependencies(variables = {}) {
  const settings = readSettings(variables);
  const logs = [];
  const clock = manualClock();
  const logger = createLogger(settings.log, { write: (line) => logs.push(line) });
  return { logs, clock, shared: await createProcessDependencies(settings, logger, clock) };
}

/** The real app, driven through `app.request()` with no socket. */
export async function testApp(written, prometheusUrl, variables = {}) {
  const { logs, clock, shared } = await testDependencies(variables);
  const config = await configOf(written, { prometheusUrl, variables, willConnect: true });
  const dependencies = dependenciesFor(config, shared);
  const app = createApp(config, dependencies);

  async function get(path, init) {
    const response = await app.request(path, init);
    return { status: response.status, headers: Object.fromEntries(response.headers), body: await response.text() };
  }
  return { app, config, dependencies, logs, clock, get, json: async (path) => JSON.parse((await get(path)).body) };
}
