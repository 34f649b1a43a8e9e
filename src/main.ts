import { inspect } from 'node:util';
import { type Invocation, parseInvocation, UsageError } from './cli/arguments.ts';
import { OperatorError } from './lib/errors.ts';
import { mapStackTrace } from './lib/stack-trace.ts';
import { keepYoungHeapSmall } from './v8-tuning.ts';

/** Each command is loaded by itself: `health` runs inside the server's memory limit. */
async function run(invocation: Invocation): Promise<number> {
  switch (invocation.command) {
    case 'serve':
      keepYoungHeapSmall();
      return (await import('./cli/serve.ts')).serve(invocation);
    case 'init':
      return (await import('./cli/init.ts')).init(invocation);
    case 'check':
      return (await import('./cli/check.ts')).check(invocation);
    case 'export':
      return (await import('./cli/export.ts')).exportFiles(invocation);
    case 'schema':
      return (await import('./cli/schema.ts')).printSchema();
    case 'health':
      return (await import('./cli/health.ts')).health();
  }
}

process.on('uncaughtException', (error) => {
  console.error(mapStackTrace(inspect(error)));
  process.exit(1);
});
// A reader such as `head` may leave before the output ends.
process.stdout.on('error', () => {});

try {
  const invocation = parseInvocation(process.argv.slice(2));
  if (invocation) process.exitCode = await run(invocation);
} catch (error) {
  if (!(error instanceof OperatorError)) throw error;
  console.error(error.message.replace(/^/gm, 'promshield: '));
  process.exitCode = error instanceof UsageError ? 2 : 1;
}
