// For the commands that run once. They wait for slow queries, ask each only once, and never take an old value.
import type { Config } from '../config/compile.ts';
import type { Settings } from '../config/environment.ts';
import { createProcessDependencies, type Dependencies, dependenciesFor } from '../dependencies.ts';
import { systemClock } from '../lib/clock.ts';
import { DAY } from '../lib/duration.ts';
import { printable } from '../lib/text.ts';
import { QueryContext } from '../prometheus/query-context.ts';
import { createLogger, type WarnThrottled } from '../server/telemetry/logger.ts';

export const ONE_SHOT_POLICY = { ttl: DAY, staleIfError: 0, refusesPartial: true };

/** A warning with a `reason` is about an error, which the command reports itself, with what it was for. */
const printWarning: WarnThrottled = (message, { entry, reason, detail }) => {
  if (reason === undefined) console.error(printable(`${entry ?? message}: ${detail}`));
  return reason === undefined;
};

export async function oneShotDependencies(config: Config, settings: Settings): Promise<Dependencies> {
  const log = { ...settings.log, level: 'silent', requests: false };
  const ownSettings = { ...settings, log, rateLimit: undefined, publicUrl: undefined };
  const shared = await createProcessDependencies(ownSettings, createLogger(log, process.stderr), systemClock);
  return dependenciesFor(config, { ...shared, warnThrottled: printWarning, isExport: true });
}

export function oneShotQueries({ queryCache }: Dependencies): QueryContext {
  return new QueryContext(queryCache, ONE_SHOT_POLICY, true);
}
