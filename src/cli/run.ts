import { inspect } from 'node:util';
import { OperatorError, printOperatorError } from '../lib/errors.ts';
import { mapStackTrace } from '../lib/stack-trace.ts';
import { keepYoungHeapSmall } from '../v8-tuning.ts';
import { type Invocation, parseInvocation, UsageError } from './arguments.ts';

/** Each command is loaded by itself: `health` runs inside the server's memory limit. */
async function run(invocation: Invocation): Promise<number> {
  switch (invocation.command) {
    case 'serve':
      keepYoungHeapSmall();
      return (await import('./serve.ts')).serve(invocation);
    case 'init':
      return (await import('./init.ts')).init(invocation);
    case 'check':
      return (await import('./check.ts')).check(invocation);
    case 'export':
      return (await import('./export.ts')).exportFiles(invocation);
    case 'schema':
      return (await import('./schema.ts')).printSchema();
    case 'health':
      return (await import('./health.ts')).health();
  }
}

/** Runs the command that the arguments name. `onShortCommand` is called before any but `serve`. */
export async function runCommandLine(args: string[], onShortCommand: () => void): Promise<void> {
  process.on('uncaughtException', (error) => {
    console.error(mapStackTrace(inspect(error)));
    process.exit(1);
  });
  // A reader such as `head` may leave before the output ends, and a disk may be full.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

  try {
    const invocation = parseInvocation(args);
    if (invocation?.command !== 'serve') onShortCommand();
    if (invocation) process.exitCode = await run(invocation);
  } catch (error) {
    if (!(error instanceof OperatorError)) throw error;
    printOperatorError(error);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
