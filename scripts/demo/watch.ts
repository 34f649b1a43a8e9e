import { watch } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../src/lib/errors.ts';
import { run } from '../lib/processes.ts';
import { type Promshield, ROOT } from '../lib/promshield.ts';
import type { Stack } from './stack.ts';

/** An editor saves in several steps, and a checkout changes many files. */
const SETTLE_TIME = 150;

/** Builds promshield and starts it anew whenever a source file is saved. After a mistake it waits for the next save. */
export function restartOnSave(stack: Stack): void {
  let promshield: Promshield | undefined = stack.promshield;
  let isScheduled = false;
  let queue = Promise.resolve();

  async function restart(): Promise<void> {
    await sleep(SETTLE_TIME);
    isScheduled = false;
    // The build replaces the chunks that a running server may yet load.
    await promshield?.stop();
    promshield = undefined;
    const build = run('npm', ['run', '-s', 'build'], { cwd: ROOT });
    if ((await build.exited) !== 0) throw new Error(build.output());
    promshield = await stack.startAgain();
    promshield.child.stdout?.pipe(process.stdout);
    console.log('Restarted.');
  }

  watch(join(ROOT, 'src'), { recursive: true }, () => {
    if (isScheduled) return;
    isScheduled = true;
    queue = queue.then(restart).catch((error) => console.error(messageOf(error)));
  });
}
