import { isDeepStrictEqual } from 'node:util';
import { GuessLimit } from './auth/guess-limit.ts';
import type { Config } from './config/compile.ts';
import type { Settings } from './config/environment.ts';
import type { Clock } from './lib/clock.ts';
import type { Backend } from './prometheus/backend.ts';
import { PrometheusClient } from './prometheus/client.ts';
import { QueryCache, type QueryListener } from './prometheus/query-cache.ts';
import { Transport } from './prometheus/transport.ts';
import { AnswerStore } from './server/cache/store.ts';
import type { Lifecycle } from './server/health.ts';
import { Clients } from './server/protection/clients.ts';
import { type Limiter, LocalLimiter } from './server/protection/local-limiter.ts';
import { SlowClientGuard } from './server/protection/slow-clients.ts';
import { type Logger, throttledWarnings, type WarnThrottled } from './server/telemetry/logger.ts';
import { Metrics } from './server/telemetry/metrics.ts';
import { QueryLog, warnOfReply } from './server/telemetry/query-log.ts';
import { HistoryStore } from './status/history/store.ts';
import { StatusMonitor } from './status/monitor.ts';

const UNTRUSTED_PROXY =
  'forwarding headers from this address are ignored, so all visitors behind it share one limit; if it is your proxy, add its network to TRUSTED_PROXIES';

const FULL_CACHE =
  'make the largest results smaller: select fewer series, drop labels with max by (…), or take the sparkline off a large family';

/** What lives as long as the process does. */
export interface ProcessDependencies {
  settings: Settings;
  clock: Clock;
  logger: Logger;
  warnThrottled: WarnThrottled;
  queryLog: QueryLog;
  metrics: Metrics;
  lifecycle: Lifecycle;
  clients: Clients;
  slowClients: SlowClientGuard;
  limiter?: Limiter;
  guessLimit: GuessLimit;
  /** The answers become files: even an image waits for a slow query, and pages link to files. */
  isExport: boolean;
}

/** Everything that an app needs besides its config. */
export interface Dependencies extends ProcessDependencies {
  queryCache: QueryCache;
  answers: AnswerStore;
  statusHistory: HistoryStore;
  /** Undefined where the config has no status section. */
  statusMonitor?: StatusMonitor;
}

async function createLimiter(
  { rateLimit }: Settings,
  metrics: Metrics,
  warn: WarnThrottled,
): Promise<Limiter | undefined> {
  if (!rateLimit?.redisUrl) return rateLimit && new LocalLimiter(rateLimit.window);
  const { RedisLimiter } = await import('./server/protection/redis-limiter.ts');
  return new RedisLimiter(rateLimit.redisUrl, rateLimit.window, metrics, warn);
}

export async function createProcessDependencies(
  settings: Settings,
  logger: Logger,
  clock: Clock,
  metrics = new Metrics(),
): Promise<ProcessDependencies> {
  const warnThrottled = throttledWarnings(logger, clock.now);
  const clients = new Clients(settings.trustedProxies, settings.publicUrl, (address) =>
    logger.warn({ address }, UNTRUSTED_PROXY),
  );
  return {
    settings,
    clock,
    logger,
    warnThrottled,
    queryLog: new QueryLog(logger, warnThrottled),
    metrics,
    lifecycle: { isDraining: false },
    clients,
    slowClients: new SlowClientGuard(settings.server.writeTimeout),
    limiter: await createLimiter(settings, metrics, warnThrottled),
    guessLimit: new GuessLimit(clients, settings.ipHeader),
    isExport: false,
  };
}

function queryListener({ metrics, queryLog, warnThrottled }: ProcessDependencies): QueryListener {
  return {
    onLookup(outcome) {
      metrics.lookups[outcome].inc();
    },
    onQuery(promql, duration, error) {
      metrics.countQuery(error ? 'failed' : 'ok', duration);
      if (error) queryLog.failure(promql, error);
      else queryLog.success(promql, duration);
    },
    onEviction(entry) {
      warnThrottled('the cache is too small for a result, so its query runs more often', { entry, detail: FULL_CACHE });
    },
  };
}

function createQueryCache(config: Config, shared: ProcessDependencies): QueryCache {
  const { queryTimeout } = shared.settings;
  const transport = new Transport(config.backend as Backend, queryTimeout);
  const client = new PrometheusClient(transport, warnOfReply(shared.warnThrottled));
  return new QueryCache(client, shared.clock, queryListener(shared), queryTimeout);
}

function createHistoryStore(queryCache: QueryCache): HistoryStore {
  return new HistoryStore((promql, run) => queryCache.run({ promql, run }), queryCache.clock.now);
}

/**
 * Adds what belongs to one config, which must have a backend. `earlier` is what the config before a reload had. Its
 * answers are never taken over. Its results and history are, unless they came from another backend.
 */
export function dependenciesFor(
  config: Config,
  shared: ProcessDependencies,
  earlier?: { config: Config; dependencies: Dependencies },
): Dependencies {
  const kept = isDeepStrictEqual(config.backend, earlier?.config.backend) ? earlier?.dependencies : undefined;
  if (!kept || !config.status) earlier?.dependencies.statusHistory.clear();
  const queryCache = kept?.queryCache ?? createQueryCache(config, shared);
  const statusHistory = kept?.statusHistory ?? createHistoryStore(queryCache);
  const itemCount = config.entries.size + config.graphs.size;
  queryCache.resize(itemCount);
  return {
    ...shared,
    queryCache,
    answers: new AnswerStore(itemCount),
    statusHistory,
    statusMonitor: config.status && new StatusMonitor(config.status, statusHistory, shared.clock),
  };
}
