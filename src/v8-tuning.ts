import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { SECOND } from './lib/duration.ts';

let collect: ((options?: { type: 'minor' | 'major'; flavor?: 'last-resort' }) => void) | undefined;

// Left alone, V8 trades some 30 MB for speed, which a 64Mi container does not have. The flags here still take effect in
// a running process, so no launcher or NODE_OPTIONS is needed.

/** Must come before the server's code is loaded, which would grow the young generation from 2 MB to 16 for good. */
export function keepYoungHeapSmall(): void {
  // Changing a flag voids the compiled code that Node ships for its own modules, so the large ones are loaded first.
  for (const name of ['http', 'https', 'http2', 'crypto', 'worker_threads']) process.getBuiltinModule(name);
  void Response;
  setFlagsFromString('--semi-space-growth-factor=1');
  // The code of these two mid-tier compilers takes 5 MiB, and what is hot gets optimised anyway.
  setFlagsFromString('--no-sparkplug');
  setFlagsFromString('--no-maglev');
  // V8's clean-up in an idle moment drops the shapes of Node's request objects, and every later request is a tenth slower.
  setFlagsFromString('--no-memory-reducer-for-small-heaps');
  setFlagsFromString('--gc-memory-reducer-start-delay-ms=2000000000');
  setFlagsFromString('--retain-maps-for-n-gc=100000');
}

/** Collects the old generation early and compacts it. That slows loading, so it waits until the server is up. */
export function keepOldHeapSmall(): void {
  for (const flag of ['--optimize-for-size', '--heap-growing-percent=10', '--no-parallel-scavenge', '--expose-gc']) {
    setFlagsFromString(flag);
  }
  collect = runInNewContext('gc');
  reclaimMemory();
}

const PAGE_RELEASE_INTERVAL = 3 * SECOND;
let pagesReleasedAt = -Infinity;

/**
 * Collects garbage now. By itself V8 waits too long after native buffers or a parsed config are done with. Since Node
 * 24 it also keeps the pages that it has emptied, except in a last resort. That takes several times as long, so it is rare.
 */
export function reclaimMemory(): void {
  if (performance.now() < pagesReleasedAt + PAGE_RELEASE_INTERVAL) {
    collect?.();
    return;
  }
  pagesReleasedAt = performance.now();
  collect?.({ type: 'major', flavor: 'last-resort' });
}

const GARBAGE_ALLOWANCE = 1024 * 1024;
let garbage = 0;

/** Tells of buffers that will soon be garbage. By itself V8 lets 64 MB of them pile up. */
export function expectGarbage(bytes: number): void {
  garbage += bytes;
  if (garbage < GARBAGE_ALLOWANCE) return;
  garbage = 0;
  reclaimMemory();
}

let youngGarbage = 0;

/** Like `expectGarbage`, for buffers that are dropped at once. Collecting the young generation frees those, and costs far less. */
export function expectYoungGarbage(bytes: number): void {
  youngGarbage += bytes;
  if (youngGarbage < GARBAGE_ALLOWANCE) return;
  youngGarbage = 0;
  collect?.({ type: 'minor' });
}
