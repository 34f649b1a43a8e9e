import { run } from '../../scripts/lib/processes.ts';
import { BIN } from '../../scripts/lib/promshield.ts';

/** Runs the built command to its end. */
export async function promshield(args, variables = {}, cwd = undefined) {
  const running = run(BIN, args, {
    cwd,
    env: { PATH: process.env.PATH, SERVER_HOST: '127.0.0.1', HEALTH_HOST: '127.0.0.1', ...variables },
  });
  return { code: await running.exited, output: running.output() };
}
