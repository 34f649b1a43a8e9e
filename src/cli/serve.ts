import { createReloader, logDiagnostics } from '../config/reload.ts';
import { createProcessDependencies } from '../dependencies.ts';
import { startGateway } from '../gateway.ts';
import { systemClock } from '../lib/clock.ts';
import { VERSION } from '../lib/version.ts';
import { WatchedFiles, watchFile } from '../lib/watch-file.ts';
import type { Backend } from '../prometheus/backend.ts';
import { LogOutput } from '../server/telemetry/log-output.ts';
import { createLogger } from '../server/telemetry/logger.ts';
import { Metrics } from '../server/telemetry/metrics.ts';
import { keepOldHeapSmall } from '../v8-tuning.ts';
import type { Invocation } from './arguments.ts';
import { readSetup, requireConfig } from './setup.ts';
import { logHints, reportUnreachable } from './start-report.ts';
import { warmUp } from './warm-up.ts';

/** Long enough for a request that was sent just as the signal came, on a connection that looked idle. */
const SHUTDOWN_GRACE = 500;

/** Starts the server, and gives the function that stops it. */
async function start(invocation: Invocation): Promise<() => Promise<void>> {
  const setup = readSetup(invocation);
  const { settings, options, bytes } = setup;
  const includedFiles = new WatchedFiles();
  options.onIncludedFile = (path) => includedFiles.add(path);
  const { config, warnings } = await requireConfig(setup);
  const metrics = new Metrics();
  const logger = createLogger(settings.log, new LogOutput(process.stdout.fd, () => metrics.droppedLogLines.inc()));
  logDiagnostics(options.file, warnings, logger);

  const shared = await createProcessDependencies(settings, logger, systemClock, metrics);
  await warmUp(config);
  const gateway = await startGateway(config, shared);
  const reload = createReloader(bytes, options, gateway, logger, includedFiles);
  process.on('SIGHUP', () => reload(true));
  watchFile(options.file, () => reload(false));
  includedFiles.onChange = () => reload(true);
  const { port, healthPort } = gateway;
  const sizes = { entries: config.entries.size, graphs: config.graphs.size };
  logger.info({ version: VERSION, port, healthPort, config: options.file, ...sizes }, 'listening');
  logHints(config, settings, port, logger);
  void reportUnreachable(config.backend as Backend, shared);
  return () => {
    logger.info('shutting down');
    return gateway.stop(SHUTDOWN_GRACE);
  };
}

export async function serve(invocation: Invocation): Promise<never> {
  const signalled = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  // In a function of its own, so that the first config is garbage once a reload has replaced it.
  const stop = await start(invocation);
  setTimeout(keepOldHeapSmall, 50);
  await signalled;
  process.once('SIGINT', () => process.exit(0));
  await stop();
  // Queries that nobody waits for any more may still be running.
  process.exit(0);
}
