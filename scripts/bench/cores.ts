import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { onPath } from '../lib/get-prometheus.ts';

/** The cores that this process may use, from a list such as "0-3,8". None where processes cannot be pinned. */
function allowedCores(): number[] {
  if (!onPath('taskset')) return [];
  const list = /Cpus_allowed_list:\s+(\S+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1] ?? '';
  return list.split(',').flatMap((range) => {
    const [first = 0, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
}

const [serverCore, ...otherCores] = allowedCores();
export const IS_PINNED = otherCores.length > 0;

/** The command, made to run on the one core that is kept for the measured server. */
export function onServerCore(program: string, args: string[]): [program: string, args: string[]] {
  return IS_PINNED ? ['taskset', ['--cpu-list', String(serverCore), program, ...args]] : [program, args];
}

/** Moves this process off that core, and with it the load generator and Prometheus, which it starts. */
export function leaveServerCore(): void {
  if (IS_PINNED) execFileSync('taskset', ['--all-tasks', '--pid', '--cpu-list', otherCores.join(), `${process.pid}`]);
}
