import { parseArgs } from 'node:util';
import { messageOf, OperatorError } from '../lib/errors.ts';
import { didYouMean } from '../lib/suggest.ts';

export const HELP = `Usage: promshield [COMMAND] [--config FILE]

Publishes chosen Prometheus values as badges, graphs and a status page.

Commands:
  serve               Run the public and the health listener (the default)
  check               Report every problem in the config
      --live          Also run each entry, and show what it would publish
      --strict        Fail on warnings too
  export --out DIR    Write badges, graphs and the status page as files
  schema              Print the config's JSON Schema
  health              Exit 0 if the local instance is ready

Options:
  --config FILE       Default: $CONFIG_PATH, ./config.yaml, /kromgo/config.yaml or /config/config.yaml
  --help, --version

PROMETHEUS_URL names Prometheus. The other variables are in docs/configuration.md.`;

const OPTIONS_OF = {
  serve: ['config'],
  check: ['config', 'live', 'strict'],
  export: ['config', 'out'],
  schema: ['config'],
  health: ['config'],
};

export interface Invocation {
  command: keyof typeof OPTIONS_OF | 'help' | 'version';
  config?: string;
  out?: string;
  live?: boolean;
  strict?: boolean;
}

export class UsageError extends OperatorError {
  constructor(message: string) {
    super(`${message}\nsee promshield --help`);
  }
}

function parse(args: string[]): {
  positionals: string[];
  values: Omit<Invocation, 'command'> & Partial<Record<'help' | 'version' | 'jsonschema', boolean>>;
} {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;
  const options = {
    config: text,
    out: text,
    live: flag,
    strict: flag,
    jsonschema: flag,
    version: flag,
    help: { ...flag, short: 'h' },
  };
  try {
    // kromgo's flags have a single dash.
    return parseArgs({
      args: args.map((arg) => arg.replace(/^-(?=(config|jsonschema|help|version)(=|$))/, '--')),
      options,
      allowPositionals: true,
    });
  } catch (error) {
    throw new UsageError(messageOf(error).replace(/\. To specify.*/s, ''));
  }
}

export function parseInvocation(args: string[]): Invocation {
  const { positionals, values } = parse(args);
  const { help, version, jsonschema, ...given } = values;
  if (help || version) return { command: help ? 'help' : 'version' };
  const [name = jsonschema ? 'schema' : 'serve', extra] = positionals;
  if (!Object.hasOwn(OPTIONS_OF, name))
    throw new UsageError(`unknown command "${name}"${didYouMean(name, Object.keys(OPTIONS_OF))}`);
  const command = name as keyof typeof OPTIONS_OF;
  if (extra !== undefined) throw new UsageError(`unexpected "${extra}"; a config file goes after --config`);
  const foreign = Object.keys(given).find((option) => !OPTIONS_OF[command].includes(option));
  if (foreign) throw new UsageError(`${command} does not take --${foreign}`);
  if (command === 'export' && !given.out) throw new UsageError('export needs --out DIR');
  return { command, ...given };
}
