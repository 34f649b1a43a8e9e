import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

let collect: (() => void) | undefined;

/**
 * Left alone, V8 trades some 30 MB for speed, which a 64Mi container does not have. These are the flags that still
 * take effect in a running process, so no launcher or NODE_OPTIONS is needed.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=20');
  setFlagsFromString('--expose-gc');
  collect = runInNewContext('gc');
}

/** Collects garbage now. V8 does not feel the weight of native buffers, nor notice that a parsed config is done with. */
export function reclaimMemory(): void {
  collect?.();
}

const GARBAGE_ALLOWANCE = 3 * 1024 * 1024;
let garbage = 0;

/** Tells of buffers that will soon be garbage. By itself V8 lets 64 MB of them pile up. */
export function expectGarbage(bytes: number): void {
  garbage += bytes;
  if (garbage < GARBAGE_ALLOWANCE) return;
  garbage = 0;
  setImmediate(reclaimMemory);
}
