import { readConfigFile } from '../config/file.ts';
import { loadConfig } from '../config/load.ts';
import { formatProblem } from '../config/problems.ts';
import { messageOf } from '../failure.ts';
import type { Gateway } from '../http/gateway.ts';
import { reclaimMemory } from '../memory.ts';
import type { Logger } from '../telemetry/logger.ts';
import type { Setup } from './setup.ts';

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
    gateway.tallies.reloads[isGood ? 'ok' : 'failed']++;
    gateway.tallies.isConfigCurrent = isGood;
    if (isGood) logger.info({ config: options.file }, 'config reloaded');
    else logger.error({ config: options.file }, 'reload failed, so the previous config stays');
    setImmediate(reclaimMemory);
  }

  async function reload(isForced: boolean): Promise<void> {
    const bytes = readConfigFile(options.file);
    if (!isForced && gateway.tallies.isConfigCurrent && bytes.equals(seen)) return;
    seen = bytes;
    // Parsing is the peak of a server's memory, so it starts from the floor.
    gateway.forgetAnswers();
    reclaimMemory();
    const { catalog, problems } = await loadConfig(bytes, options);
    for (const problem of problems.slice(0, MAX_LOGGED_PROBLEMS)) {
      logger[problem.severity === 'error' ? 'error' : 'warn'](formatProblem(options.file, problem));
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
