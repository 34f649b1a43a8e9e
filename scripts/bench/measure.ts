import { readFileSync } from 'node:fs';
import type { Running } from '../lib/processes.ts';

function procFile(pid: number | undefined, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

/** In MiB. A container's limit also counts mapped files, but those can be dropped and read again. */
export function anonymousMemory({ child }: Running): number {
  return Number(/RssAnon:\s+(\d+)/.exec(procFile(child.pid, 'status'))?.[1]) / 1024;
}

/** In microseconds, for all its threads. Linux counts in hundredths of a second. */
export function processorTime({ child }: Running): number {
  const [user, system] = procFile(child.pid, 'stat').split(') ')[1]?.split(' ').slice(11) ?? [];
  return (Number(user) + Number(system)) * 10_000;
}

export async function withPeakMemory<Result>(
  server: Running,
  work: () => Promise<Result>,
): Promise<[Result, peak: number]> {
  let peak = anonymousMemory(server);
  const timer = setInterval(() => {
    peak = Math.max(peak, anonymousMemory(server) || 0);
  }, 10);
  try {
    return [await work(), peak];
  } finally {
    clearInterval(timer);
  }
}

export async function timed<Result>(work: () => Result | Promise<Result>): Promise<[Result, milliseconds: number]> {
  const started = performance.now();
  return [await work(), performance.now() - started];
}

/** The figure with its target, marked if it misses. A miss makes the exit code 1. */
export function against(value: number, target: { least: number } | { most: number }, digits = 1): string {
  if (Number.isNaN(value)) return 'not measurable here';
  const isMet = 'least' in target ? value >= target.least : value <= target.most;
  if (!isMet) process.exitCode = 1;
  return `${value.toFixed(digits)} (${'least' in target ? `≥ ${target.least}` : `≤ ${target.most}`}${isMet ? '' : ', missed'})`;
}

function cellText(cell: string | number): string {
  if (typeof cell === 'string') return cell;
  return Number.isNaN(cell) ? '' : Math.round(cell).toLocaleString('en');
}

/** Prints the head of a Markdown table, and returns what prints its rows. */
export function table(title: string, ...columns: string[]): (...cells: (string | number)[]) => void {
  const row = (...cells: (string | number)[]): void => console.log(`| ${cells.map(cellText).join(' | ')} |`);
  console.log(`\n${title}\n`);
  row(...columns);
  row(...columns.map(() => '---'));
  return row;
}
