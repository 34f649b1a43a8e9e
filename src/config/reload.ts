import type { Setup } from '../cli/setup.ts';
import type { Gateway } from '../gateway.ts';
import { formatDiagnostic } from '../lib/diagnostics.ts';
import { messageOf } from '../lib/errors.ts';
import { reclaimMemory } from '../lib/memory.ts';
import type { Logger } from '../server/logger.ts';
import { readConfigFile } from './file.ts';
import { loadConfig } from './load.ts';

const MAX_LOGGED_PROBLEMS = 100;

/** Reloads run one after another. One that is not forced does nothing if the file's content is as it was. */
export function createReloader(
  { bytes: first, options }: Setup,
  gateway: Gateway,
  logger: Logger,
): (isForced: boolean) => void {
  let seen = first;
  let queue = Promise.resolve();

  function conclude(isGood: boolean): void {
    gateway.counters.reloads[isGood ? 'ok' : 'failed']++;
    gateway.counters.isConfigCurrent = isGood;
    if (isGood) logger.info({ config: options.file }, 'config reloaded');
    else logger.error({ config: options.file }, 'reload failed, so the previous config stays');
    setImmediate(reclaimMemory);
  }

  async function reload(isForced: boolean): Promise<void> {
    const bytes = readConfigFile(options.file);
    if (!isForced && gateway.counters.isConfigCurrent && bytes.equals(seen)) return;
    seen = bytes;
    // Parsing is the peak of a server's memory, so it starts from the floor.
    gateway.forgetAnswers();
    reclaimMemory();
    const { catalog, problems } = await loadConfig(bytes, options);
    for (const problem of problems.slice(0, MAX_LOGGED_PROBLEMS)) {
      logger[problem.severity === 'error' ? 'error' : 'warn'](formatDiagnostic(options.file, problem));
    }
    if (catalog) gateway.swap(catalog);
    conclude(catalog !== undefined);
  }

  return (isForced) => {
    queue = queue
      .then(() => reload(isForced))
      .catch((error) => {
        logger.error(messageOf(error));
        conclude(false);
      });
  };
}
