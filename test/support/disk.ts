import { execFileSync } from 'node:child_process';

export const MAX_INSTALLED_MIB = 60;

/** In MiB, in whole blocks, and with what links point to. */
export function diskUsage(folder) {
  return Number.parseInt(execFileSync('du', ['-skL', folder], { encoding: 'utf8' }), 10) / 1024;
}
