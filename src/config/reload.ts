import { setImmediate } from 'node:timers/promises';
import { type Diagnostic, formatDiagnostic } from '../config-fields/diagnostics.ts';
import { messageOf } from '../lib/errors.ts';
import type { WatchedFiles } from '../lib/watch-file.ts';
import type { Logger } from '../server/telemetry/logger.ts';
import type { Metrics } from '../server/telemetry/metrics.ts';
import { reclaimMemory } from '../v8-tuning.ts';
import type { Config } from './compile.ts';
import { changeTimeOf, readConfigFile } from './file.ts';
import { type LoadOptions, loadConfig } from './load.ts';

const MAX_LOGGED_DIAGNOSTICS = 100;
const LOG_LEVEL_OF = { error: 'error', warning: 'warn', note: 'info' } as const;

export interface Reloadable {
  metrics: Metrics;
  swap(config: Config): void;
  clearAnswers(): void;
}

export function logDiagnostics(file: string, diagnostics: readonly Diagnostic[], logger: Logger): void {
  for (const diagnostic of diagnostics) logger[LOG_LEVEL_OF[diagnostic.severity]](formatDiagnostic(file, diagnostic));
}

/**
 * Reloads run one after another, and at most one waits, since that one will read the newest file anyway. One that is not
 * forced does nothing if the file's content is as it was.
 */
export function createReloader(
  firstBytes: Buffer,
  options: LoadOptions,
  server: Reloadable,
  logger: Logger,
  includedFiles?: WatchedFiles,
): (isForced: boolean) => void {
  const { metrics } = server;
  let lastBytes = firstBytes;
  let wasLastGood = true;
  let queue = Promise.resolve();
  let waiting: { isForced: boolean } | undefined;

  function finish(isGood: boolean): void {
    metrics.reloads[isGood ? 'ok' : 'failed'].inc();
    metrics.lastReloadSuccessful.set(Number(isGood));
    wasLastGood = isGood;
    if (isGood) logger.info({ config: options.file }, 'config reloaded');
    else logger.error({ config: options.file }, 'reload failed, so the previous config stays');
    void setImmediate().then(reclaimMemory);
  }

  async function reload(isForced: boolean): Promise<void> {
    const bytes = readConfigFile(options.file);
    if (!isForced && wasLastGood && bytes.equals(lastBytes)) return;
    lastBytes = bytes;
    includedFiles?.clear();
    // Parsing takes more memory than anything else that a server does, so room is made first.
    server.clearAnswers();
    reclaimMemory();
    const { config, diagnostics } = await loadConfig(bytes, { ...options, changedAt: changeTimeOf(options.file) });
    logDiagnostics(options.file, diagnostics.slice(0, MAX_LOGGED_DIAGNOSTICS), logger);
    if (config) server.swap(config);
    finish(config !== undefined);
  }

  return (isForced) => {
    if (waiting) {
      waiting.isForced ||= isForced;
      return;
    }
    const next = { isForced };
    waiting = next;
    queue = queue
      // Parsing blocks the event loop. Signals that came meanwhile are all heard before this turn, and make one reload.
      .then(() => setImmediate())
      .then(() => {
        waiting = undefined;
        return reload(next.isForced);
      })
      .catch((error) => {
        logger.error(messageOf(error));
        finish(false);
      });
  };
}
