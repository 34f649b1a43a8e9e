import { HEALTH_PORTS, readSettings } from '../config/environment.ts';
import { OperatorError } from '../lib/errors.ts';

const TIMEOUT = 2000;

/** The status, or why there is none. */
function probe(host: string | undefined, port: number, isSecure: boolean): Promise<number | string> {
  // An import would also load Node's fetch, which is 6 MB more inside the server's memory limit.
  const { get } = isSecure ? process.getBuiltinModule('node:https') : process.getBuiltinModule('node:http');
  const hostname = host === undefined || host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  // The certificate is for the public name, and this asks the process next door.
  const options = {
    hostname,
    port,
    path: '/readyz',
    agent: false,
    rejectUnauthorized: false,
    signal: AbortSignal.timeout(TIMEOUT),
  };
  return new Promise((resolve) => {
    get(options, (response) => resolve(response.resume().statusCode ?? 0)).on('error', (error) =>
      resolve(error.message),
    );
  });
}

/**
 * Tries both default ports instead of reading the config, which may be broken while the server runs on an older one.
 * deploy/image/healthcheck.c does the same for the image.
 */
export async function health(): Promise<number> {
  const settings = readSettings(process.env);
  const { host, port } = settings.health ?? settings.server;
  const outcomes: string[] = [];
  for (const candidate of port === undefined ? Object.values(HEALTH_PORTS) : [port]) {
    const status = await probe(host, candidate, !settings.health && settings.tls !== undefined);
    if (status === 200) return 0;
    outcomes.push(`port ${candidate}: ${status}`);
  }
  throw new OperatorError(`not ready (${outcomes.join('; ')})`);
}
