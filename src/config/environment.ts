import ipaddr from 'ipaddr.js';
import { DAY, DURATION_EXAMPLES, MINUTE, parseDuration, SECOND } from '../lib/duration.ts';
import { OperatorError } from '../lib/errors.ts';
import { parseBoolean } from '../lib/text.ts';

export type Variables = Readonly<Record<string, string | undefined>>;
export type Network = [ipaddr.IPv4 | ipaddr.IPv6, number];

export interface RateLimitSettings {
  limit: number;
  window: number;
  by: 'everyone' | 'peer' | 'forwarded';
  header?: string;
  redisUrl?: string;
}

export interface Settings {
  configPath?: string;
  prometheusUrl?: string;
  queryTimeout: number;
  server: { host?: string; port: number; readTimeout: number; writeTimeout: number };
  /** Without a port, the config decides. Undefined where the second listener is off. */
  health?: { host?: string; port?: number };
  tls?: { certFile: string; keyFile: string };
  rateLimit?: RateLimitSettings;
  trustedProxies: Network[];
  publicUrl?: URL;
  log: { level: string; format: 'json' | 'text'; requests: boolean };
}

interface Kind<Value> {
  expected: string;
  parse(text: string): Value | undefined;
  /** The value may hold a password, so no message repeats it. */
  isSecret?: boolean;
}

const PRIVATE_NETWORKS = '127.0.0.0/8,10.0.0.0/8,172.16.0.0/12,192.168.0.0/16,169.254.0.0/16,::1,fc00::/7,fe80::/10';
/** Node's timers hold 32 bits of milliseconds. */
const LONGEST_TIMER = 24 * DAY;

function matching(pattern: RegExp, expected: string): Kind<string> {
  return { expected, parse: (text) => (pattern.test(text) ? text : undefined) };
}

function wholeNumber(least: number, most: number, expected: string): Kind<number> {
  return { expected, parse: (text) => (/^\d+$/.test(text) && +text >= least && +text <= most ? +text : undefined) };
}

function duration(least: number): Kind<number> {
  const parse = (text: string): number | undefined => {
    const value = parseDuration(text);
    return value !== undefined && value >= least ? value : undefined;
  };
  return { expected: `a duration${least > 0 ? ' above 0' : ''} such as ${DURATION_EXAMPLES}`, parse };
}

function oneOf(...choices: string[]): Kind<string> {
  return {
    expected: `one of ${choices.join(', ')}`,
    parse: (text) => choices.find((choice) => choice === text.toLowerCase()),
  };
}

export function isUrl(text: string, protocols = ['http:', 'https:']): boolean {
  return URL.canParse(text) && protocols.includes(new URL(text).protocol) && new URL(text).host !== '';
}

function url(example: string, protocols?: string[]): Kind<string> {
  return {
    expected: `a URL such as ${example}`,
    isSecret: true,
    parse: (text) => (isUrl(text, protocols) ? text : undefined),
  };
}

function parseNetworks(text: string): Network[] | undefined {
  const written = text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
  const networks = written.map((item) => (item.includes('/') ? item : `${item}/${item.includes(':') ? 128 : 32}`));
  const isValid = (item: string): boolean =>
    ipaddr.IPv4.isValidCIDRFourPartDecimal(item) || ipaddr.IPv6.isValidCIDR(item);
  return networks.every(isValid) ? networks.map((item) => ipaddr.parseCIDR(item)) : undefined;
}

const TEXT = matching(/./, 'text');
const FLAG: Kind<boolean> = { expected: 'true or false', parse: parseBoolean };
const PORT = wholeNumber(0, 65_535, 'a port from 0 to 65535');
const HOST = matching(
  /^(\[[\da-f:.]+\]|[\w.-]+|[\da-f.]*:[\da-f.]*:[\w:.%]*)$/i,
  'an address or a host name, without a port',
);
const NETWORKS: Kind<Network[]> = { expected: 'comma-separated CIDRs such as 10.0.0.0/8', parse: parseNetworks };

/** Reads every variable, and throws one OperatorError that names each bad one. */
export function readSettings(variables: Variables): Settings {
  const mistakes: string[] = [];

  function get<Value>(kind: Kind<Value>, ...names: string[]): Value | undefined {
    for (const name of [...names.map((plain) => `KROMGO_${plain}`), ...names]) {
      const text = variables[name]?.trim();
      // Kubernetes sets NAME_PORT=tcp://… for every Service in the namespace.
      if (!text || (kind === PORT && text.startsWith('tcp://'))) continue;
      const value = kind.parse(text);
      if (value === undefined)
        mistakes.push(`${name} must be ${kind.expected}${kind.isSecret ? '' : `, not ${JSON.stringify(text)}`}`);
      return value;
    }
    return undefined;
  }

  const host = (...names: string[]): string | undefined => get(HOST, ...names)?.replace(/^\[|\]$/g, '');
  // As in Go's server, a timeout of 0 is none.
  const timeout = (name: string, usual: number, least = 0): number =>
    Math.min((get(duration(least), name) ?? usual) || Infinity, LONGEST_TIMER);

  function rateLimit(): RateLimitSettings | undefined {
    const byAddress = get(FLAG, 'RATELIMIT_BY_REAL_IP') ? 'forwarded' : 'peer';
    const settings: RateLimitSettings = {
      limit: get(wholeNumber(1, 1e15, 'a whole number above 0'), 'RATELIMIT_REQUEST_LIMIT') ?? 100,
      window: get(duration(1), 'RATELIMIT_WINDOW_LENGTH') ?? MINUTE,
      by: get(FLAG, 'RATELIMIT_ALL') ? 'everyone' : byAddress,
      header: get(matching(/^[\w-]+$/, 'a header name such as CF-Connecting-IP'), 'RATELIMIT_IP_HEADER')?.toLowerCase(),
      redisUrl: get(url('redis://redis:6379', ['redis:', 'rediss:']), 'RATELIMIT_REDIS_URL'),
    };
    return get(FLAG, 'RATELIMIT_ENABLE') ? settings : undefined;
  }

  const [certFile, keyFile] = [get(TEXT, 'TLS_CERT_FILE'), get(TEXT, 'TLS_KEY_FILE')];
  if (!certFile !== !keyFile) mistakes.push('TLS_CERT_FILE and TLS_KEY_FILE must be set together');
  const publicUrl = get(url('https://badges.example.org'), 'PUBLIC_URL');
  const health = { host: host('HEALTH_HOST', 'METRICS_HOST'), port: get(PORT, 'HEALTH_PORT', 'METRICS_PORT') };

  const settings: Settings = {
    configPath: get(TEXT, 'CONFIG_PATH'),
    prometheusUrl: get(url('http://prometheus:9090'), 'PROMETHEUS_URL'),
    queryTimeout: timeout('QUERY_TIMEOUT', 30 * SECOND, 1),
    server: {
      host: host('SERVER_HOST'),
      port: get(PORT, 'SERVER_PORT', 'PORT') ?? 8080,
      readTimeout: timeout('SERVER_READ_TIMEOUT', 15 * SECOND),
      writeTimeout: timeout('SERVER_WRITE_TIMEOUT', 60 * SECOND),
    },
    health: get(FLAG, 'METRICS_ENABLED') === false ? undefined : health,
    tls: certFile && keyFile ? { certFile, keyFile } : undefined,
    rateLimit: rateLimit(),
    trustedProxies: get(NETWORKS, 'TRUSTED_PROXIES') ?? (parseNetworks(PRIVATE_NETWORKS) as Network[]),
    publicUrl: publicUrl === undefined ? undefined : new URL(publicUrl),
    log: {
      level: get(oneOf('debug', 'info', 'warn', 'error'), 'LOG_LEVEL') ?? 'info',
      format:
        (get({ ...oneOf('json', 'text', 'test'), expected: 'json or text' }, 'LOG_FORMAT') ?? 'json') === 'json'
          ? 'json'
          : 'text',
      requests: get(FLAG, 'SERVER_LOGGING') ?? false,
    },
  };
  if (mistakes.length > 0) throw new OperatorError(mistakes.join('\n'));
  return settings;
}

/** kromgo moved its health listener when it changed its config format, and deployments probe the port of their day. */
export const HEALTH_PORTS = { classic: 8888, current: 8081 } as const;
