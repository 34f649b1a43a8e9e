import { expect, test } from 'vitest';
import { readSettings } from '../../src/config/environment.ts';

test('defaults', () => {
  expect(readSettings({})).toMatchObject({
    queryTimeout: 30_000,
    server: { host: undefined, port: 8080, readTimeout: 15_000, writeTimeout: 60_000 },
    health: { port: undefined },
    rateLimit: undefined,
    log: { level: 'info', format: 'json', requests: false },
  });
});

test('on a terminal the log is text, unless LOG_FORMAT says otherwise', () => {
  expect(readSettings({}, true).log.format).toBe('text');
  expect(readSettings({ LOG_FORMAT: 'json' }, true).log.format).toBe('json');
});

test.each([
  [{ SERVER_PORT: '1', KROMGO_SERVER_PORT: '2' }, { server: { port: 2 } }],
  [{ KROMGO_PORT: 'tcp://10.0.0.1:80', SERVER_PORT: '', PORT: '3' }, { server: { port: 3 } }],
  [{ METRICS_PORT: '4', METRICS_HOST: '[::1]' }, { health: { port: 4, host: '::1' } }],
  [{ METRICS_ENABLED: 'No' }, { health: undefined }],
  [
    { LOG_FORMAT: 'test', LOG_LEVEL: 'WARN', SERVER_LOGGING: '1' },
    { log: { format: 'text', level: 'warn', requests: true } },
  ],
  [
    { RATELIMIT_ENABLE: 'yes', RATELIMIT_ALL: 'true', RATELIMIT_BY_REAL_IP: 'true' },
    { rateLimit: { by: 'everyone', limit: 100, window: 60_000 } },
  ],
])('%j', (variables, settings) => {
  expect(readSettings(variables)).toMatchObject(settings);
});

test('every bad variable is named, and no URL is repeated', () => {
  const variables = {
    PROMETHEUS_URL: 'user:hunter2@host',
    KROMGO_SERVER_PORT: '80a',
    QUERY_TIMEOUT: '30',
    TRUSTED_PROXIES: '10.0.0/8',
    TLS_KEY_FILE: 'k',
  };
  for (const name of Object.keys(variables)) expect(() => readSettings(variables)).toThrow(name);
  expect(() => readSettings(variables)).not.toThrow('hunter2');
});
