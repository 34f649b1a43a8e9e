import * as z from 'zod';
import { type Field, mustBe, scalar } from '../config-fields/fields.ts';
import type { Variables } from '../config-fields/interpolate.ts';
import { DAY, DURATION_EXAMPLES, parseDuration } from '../lib/duration.ts';
import { OperatorError } from '../lib/errors.ts';
import { parseBoolean } from '../lib/text.ts';
import { isUrl } from '../lib/url.ts';
import { isQuoted } from '../prometheus/backend-error.ts';
import { type Network, parseNetworks } from '../server/protection/clients.ts';
import type { RateLimitSettings } from '../server/protection/rate-limit.ts';
import type { LogSettings } from '../server/telemetry/logger.ts';

export interface Settings {
  configPath?: string;
  prometheusUrl?: string;
  queryTimeout: number;
  server: { host?: string; port: number; readTimeout: number; writeTimeout: number };
  /** Without a port, the config decides. Undefined where the second listener is off. */
  health?: { host?: string; port?: number };
  tls?: { certFile: string; keyFile: string };
  rateLimit?: RateLimitSettings;
  /** The header in which a trusted proxy reports the visitor, where it is not the usual one. */
  ipHeader?: string;
  trustedProxies: Network[];
  publicUrl?: URL;
  log: LogSettings;
}

/** kromgo moved its health listener when it changed its config format, and deployments probe the port of their day. */
export const HEALTH_PORTS = { classic: 8888, current: 8081 } as const;

const PRIVATE_NETWORKS = '127.0.0.0/8,10.0.0.0/8,172.16.0.0/12,192.168.0.0/16,169.254.0.0/16,::1,fc00::/7,fe80::/10';
const HOST = /^(\[[\da-f:.]+\]|[\w.-]+|[\da-f.]*:[\da-f.]*:[\w:.%]*)$/i;
const LOG_LEVELS = ['debug', 'info', 'warn', 'error'];
/** `test` is a spelling of `text` that kromgo deployments have. */
const LOG_FORMATS = new Map<string, LogSettings['format']>([
  ['json', 'json'],
  ['text', 'text'],
  ['test', 'text'],
]);
const OTHER_NAMES: Record<string, string> = {
  SERVER_PORT: 'PORT',
  HEALTH_HOST: 'METRICS_HOST',
  HEALTH_PORT: 'METRICS_PORT',
};
/** Node's timers hold 32 bits of milliseconds. */
const LONGEST_TIMER = 24 * DAY;

function variable<Value>(expected: string, parse: (text: string) => Value | undefined): Field<Value> {
  return scalar(parse, mustBe(expected), {});
}

function wholeNumber(least: number, most: number, expected: string): Field<number> {
  return variable(expected, (text) => (/^\d+$/.test(text) && +text >= least && +text <= most ? +text : undefined));
}

function duration(least: number): Field<number> {
  return variable(`a duration${least > 0 ? ' above 0' : ''} such as ${DURATION_EXAMPLES}`, (text) => {
    const value = parseDuration(text);
    return value !== undefined && value >= least ? value : undefined;
  });
}

/** A URL may hold a password, so the message does not repeat it. */
function url(example: string, protocols?: string[]): Field<string> {
  const parse = (text: string): string | undefined => (isUrl(text, protocols) ? text : undefined);
  const refusal = (text: string): string =>
    isQuoted(text) ? 'has quotes as part of its value; remove them' : `must be a URL such as ${example}`;
  return scalar(parse, refusal, {});
}

/** As in Go's server, a timeout of 0 is none. */
function toTimer(timeout: number): number {
  return Math.min(timeout || Infinity, LONGEST_TIMER);
}

const path = z.string().optional();
const flag = variable('true or false', parseBoolean);
const port = wholeNumber(0, 65_535, 'a port from 0 to 65535');
const host = variable('an address or a host name, without a port', (text) =>
  HOST.test(text) ? text.replace(/^\[|\]$/g, '') : undefined,
);

const environmentSchema = z.object({
  CONFIG_PATH: path,
  PROMETHEUS_URL: url('http://prometheus:9090'),
  QUERY_TIMEOUT: duration(1).prefault('30s'),
  SERVER_HOST: host,
  SERVER_PORT: port.prefault(8080),
  SERVER_READ_TIMEOUT: duration(0).prefault('15s'),
  SERVER_WRITE_TIMEOUT: duration(0).prefault('60s'),
  SERVER_LOGGING: flag.prefault(false),
  METRICS_ENABLED: flag.prefault(true),
  HEALTH_HOST: host,
  HEALTH_PORT: port,
  TLS_CERT_FILE: path,
  TLS_KEY_FILE: path,
  PUBLIC_URL: url('https://badges.example.org'),
  RATELIMIT_ENABLE: flag,
  RATELIMIT_REQUEST_LIMIT: wholeNumber(1, 1e15, 'a whole number above 0').prefault(100),
  RATELIMIT_WINDOW_LENGTH: duration(1).prefault('1m'),
  RATELIMIT_ALL: flag,
  RATELIMIT_BY_REAL_IP: flag,
  RATELIMIT_IP_HEADER: variable('a header name such as CF-Connecting-IP', (text) =>
    /^[\w-]+$/.test(text) ? text.toLowerCase() : undefined,
  ),
  RATELIMIT_REDIS_URL: url('redis://redis:6379', ['redis:', 'rediss:']),
  TRUSTED_PROXIES: variable('comma-separated CIDRs such as 10.0.0.0/8', parseNetworks).prefault(PRIVATE_NETWORKS),
  LOG_LEVEL: variable(`one of ${LOG_LEVELS.join(', ')}`, (text) =>
    LOG_LEVELS.find((level) => level === text.toLowerCase()),
  ).prefault('info'),
  LOG_FORMAT: variable('json or text', (text) => LOG_FORMATS.get(text.toLowerCase())),
});

type Environment = z.output<typeof environmentSchema>;

/** The name under which a setting is given. The prefix KROMGO_ wins, and an empty variable is unset. */
function nameInUse(name: string, variables: Variables): string | undefined {
  const names = name in OTHER_NAMES ? [name, OTHER_NAMES[name] as string] : [name];
  return [...names.map((plain) => `KROMGO_${plain}`), ...names].find((candidate) => {
    const text = variables[candidate]?.trim();
    // Kubernetes sets NAME_PORT=tcp://… for every Service in the namespace.
    return text && !(name.endsWith('_PORT') && text.startsWith('tcp://'));
  });
}

function parseEnvironment(variables: Variables): Environment {
  const given: Record<string, string | undefined> = {};
  for (const name of Object.keys(environmentSchema.shape)) {
    const used = nameInUse(name, variables);
    if (used) given[name] = variables[used]?.trim();
  }
  const { data, error } = environmentSchema.safeParse(given, { jitless: true });
  const mistakes = (error?.issues ?? []).map(
    ({ path, message }) => `${nameInUse(String(path[0]), variables)} ${message}`,
  );
  if (!given.TLS_CERT_FILE !== !given.TLS_KEY_FILE)
    mistakes.push('TLS_CERT_FILE and TLS_KEY_FILE must be set together');
  if (!data || mistakes.length > 0) throw new OperatorError(mistakes.join('\n'));
  return data;
}

function rateLimitOf(env: Environment): RateLimitSettings {
  const byAddress = env.RATELIMIT_BY_REAL_IP ? 'forwarded' : 'peer';
  return {
    by: env.RATELIMIT_ALL ? 'everyone' : byAddress,
    header: env.RATELIMIT_IP_HEADER,
    limit: env.RATELIMIT_REQUEST_LIMIT,
    window: env.RATELIMIT_WINDOW_LENGTH,
    redisUrl: env.RATELIMIT_REDIS_URL,
  };
}

/** Reads every variable, and throws one OperatorError that names each bad one. `isTerminal` is of the log's stream. */
export function readSettings(variables: Variables, isTerminal = false): Settings {
  const env = parseEnvironment(variables);
  const { TLS_CERT_FILE: certFile, TLS_KEY_FILE: keyFile } = env;
  return {
    configPath: env.CONFIG_PATH,
    prometheusUrl: env.PROMETHEUS_URL,
    queryTimeout: toTimer(env.QUERY_TIMEOUT),
    server: {
      host: env.SERVER_HOST,
      port: env.SERVER_PORT,
      readTimeout: toTimer(env.SERVER_READ_TIMEOUT),
      writeTimeout: toTimer(env.SERVER_WRITE_TIMEOUT),
    },
    health: env.METRICS_ENABLED ? { host: env.HEALTH_HOST, port: env.HEALTH_PORT } : undefined,
    tls: certFile && keyFile ? { certFile, keyFile } : undefined,
    rateLimit: env.RATELIMIT_ENABLE ? rateLimitOf(env) : undefined,
    ipHeader: env.RATELIMIT_IP_HEADER,
    trustedProxies: env.TRUSTED_PROXIES,
    publicUrl: env.PUBLIC_URL === undefined ? undefined : new URL(env.PUBLIC_URL),
    log: {
      level: env.LOG_LEVEL,
      format: env.LOG_FORMAT ?? (isTerminal ? 'text' : 'json'),
      requests: env.SERVER_LOGGING,
    },
  };
}
