import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { freePort, LOOPBACK, launch, type Running, scratchFolder } from './processes.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'dist/promshield.js');
export const EXAMPLE_CONFIG = join(ROOT, 'config.yaml.example');

export interface Promshield extends Running {
  url: string;
  healthUrl: string;
}

/** Takes YAML text, or an object. */
export function writeConfig(config: string | object, file = join(scratchFolder(), 'config.yaml')): string {
  writeFileSync(file, typeof config === 'string' ? config : JSON.stringify(config, null, 1));
  return file;
}

/** The built command, on loopback, with no variables but these. */
export async function startPromshield(
  configFile: string,
  variables: Record<string, string>,
  [program = BIN, ...args]: string[] = [],
): Promise<Promshield> {
  const ports = { SERVER_PORT: String(await freePort()), HEALTH_PORT: String(await freePort()) };
  const env = { PATH: process.env.PATH, SERVER_HOST: LOOPBACK, HEALTH_HOST: LOOPBACK, ...ports, ...variables };
  const [url, healthUrl] = [`http://${LOOPBACK}:${env.SERVER_PORT}`, `http://${LOOPBACK}:${env.HEALTH_PORT}`];
  return {
    ...(await launch(program, [...args, '--config', configFile], { env }, `${healthUrl}/readyz`)),
    url,
    healthUrl,
  };
}
