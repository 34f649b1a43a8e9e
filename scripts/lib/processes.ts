import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const LOOPBACK = '127.0.0.1';

const children = new Set<ChildProcess>();
const folders: string[] = [];

export function cleanUp(): void {
  for (const child of children) child.kill('SIGKILL');
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
process.on('exit', cleanUp);

/** A folder that is removed when the process ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'promshield-'));
  folders.push(folder);
  return folder;
}

async function tryPort(port: number): Promise<number | undefined> {
  const server = createServer().listen(port, LOOPBACK);
  const isFree = await once(server, 'listening').catch(() => undefined);
  if (!isFree) return undefined;
  const bound = (server.address() as AddressInfo).port;
  await once(server.close(), 'close');
  return bound;
}

/** Drawn from below the range that the system hands to outgoing connections, which could take it meanwhile. */
export async function freePort(preferred?: number): Promise<number> {
  return (await tryPort(preferred ?? 10_000 + Math.floor(Math.random() * 20_000))) ?? freePort();
}

/** Gives the first truthy thing that `look` returns. */
export async function waitFor<Value>(
  what: string,
  look: () => Value | Promise<Value>,
  patience = 30_000,
): Promise<NonNullable<Value>> {
  for (const deadline = Date.now() + patience; Date.now() < deadline; await sleep(25)) {
    const value = await look();
    if (value) return value;
  }
  throw new Error(`gave up waiting for ${what}`);
}

export async function answersOk(url: string): Promise<boolean> {
  const response = await fetch(url, { signal: AbortSignal.timeout(2000) }).catch(() => undefined);
  await response?.body?.cancel();
  return response?.ok ?? false;
}

export interface Running {
  child: ChildProcess;
  /** The end of what it has printed. */
  output(): string;
  /** The exit code, or null after a signal. */
  exited: Promise<number | null>;
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

export function run(command: string, args: string[], options: SpawnOptions = {}): Running {
  const child = spawn(command, args, options);
  children.add(child);
  let output = '';
  const keep = (text: unknown): void => {
    output = (output + text).slice(-200_000);
  };
  child.stdout?.on('data', keep);
  child.stderr?.on('data', keep);
  child.on('error', keep);
  const exited = new Promise<number | null>((resolve) => child.on('close', resolve)).finally(() =>
    children.delete(child),
  );
  return {
    child,
    exited,
    output: () => output,
    stop: (signal = 'SIGKILL') => Promise.resolve(child.kill(signal)).then(() => exited),
  };
}

/** Runs a server until `isReady`, or until that URL answers. */
export async function launch(
  command: string,
  args: string[],
  options: SpawnOptions,
  isReady: string | ((running: Running) => unknown),
): Promise<Running> {
  const running = run(command, args, options);
  await waitFor(
    command,
    () => {
      if (!children.has(running.child))
        throw new Error(`${command} ended at its start:\n${running.output().slice(-2000)}`);
      return typeof isReady === 'string' ? answersOk(isReady) : isReady(running);
    },
    60_000,
  );
  return running;
}
