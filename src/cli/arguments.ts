import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { OperatorError } from '../lib/errors.ts';
import { didYouMean } from '../lib/suggest.ts';
import { VERSION } from '../lib/version.ts';

export interface Invocation {
  command: 'serve' | 'init' | 'check' | 'export' | 'schema' | 'health';
  config?: string;
  /** For `check`, which takes several. */
  configs?: string[];
  port?: number;
  prometheus?: string;
  machines?: boolean;
  status?: boolean;
  force?: boolean;
  live?: boolean;
  strict?: boolean;
  out?: string;
  prune?: boolean;
}

export class UsageError extends OperatorError {
  constructor(message: string, command?: string) {
    super(`${message}\nsee promshield ${command ? `${command} ` : ''}--help`);
  }
}

const CONFIG_FLAGS = '-c, --config <file>';
const DEFAULT_CONFIG = '$CONFIG_PATH, ./config.yaml, /kromgo/config.yaml or /config/config.yaml';
const FIRST_STEPS = `
To begin:
  promshield init --prometheus http://localhost:9090
  promshield

"promshield COMMAND --help" lists a command's options, such as --config and --port.
PROMETHEUS_URL names Prometheus. The other variables are in docs/configuration.md.`;

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('A port is from 0 to 65535.');
  return Number(text);
}

function createProgram(): Command {
  const config = new Option(CONFIG_FLAGS, `The config. Default: ${DEFAULT_CONFIG}`);
  const unusedConfig = new Option(CONFIG_FLAGS).hideHelp();
  const program = new Command('promshield')
    .description('Publishes chosen Prometheus values as badges, cards, graphs and a status page.')
    .usage('[command] [options]')
    .option('--version', 'Print the version')
    .helpOption('-h, --help', 'Print this help')
    .helpCommand('help [command]', "Print a command's help")
    .addHelpText('after', FIRST_STEPS)
    .configureOutput({ outputError: () => {} })
    .allowExcessArguments()
    .exitOverride();
  program
    .command('serve')
    .description('Run the public and the health listener (the default)')
    .addOption(config)
    .option('--port <number>', 'The public port. Default: $SERVER_PORT or 8080', parsePort);
  program
    .command('init')
    .description('Write a config from what your Prometheus has')
    .option('--prometheus <url>', 'Its address. Default: $PROMETHEUS_URL')
    .option(
      CONFIG_FLAGS,
      'The file to write. Default: $CONFIG_PATH, ./config.yaml, or in the image /config/config.yaml',
    )
    .option('--machines', 'Also publish a table of the machines, with their host names and models')
    .option('--status', "Also publish a status page and its table, with the names of a prober's targets")
    .option('--force', 'Overwrite the file if it exists');
  program
    .command('check')
    .description('Report every problem in the config')
    .option(
      '-c, --config <files...>',
      `Configs, or HelmReleases, values files and ConfigMaps that hold one. Default: ${DEFAULT_CONFIG}`,
    )
    .option('--live', 'Also run each entry, and show what it would publish')
    .option('--strict', 'Fail on warnings too');
  program
    .command('export')
    .description('Write badges, cards, graphs and pages as files')
    .addOption(config)
    .option('--out <dir>', 'The folder to write to (required)')
    .option('--prune', 'Delete the files of earlier exports that are no longer published');
  program.command('schema').description("Print the config's JSON Schema").addOption(unusedConfig);
  program.command('health').description('Exit with 0 if the local instance is ready').addOption(unusedConfig);
  return program;
}

/** Commander wants the command first. Here it may stand anywhere among the options, or be left out. */
function splitCommand(program: Command, args: string[]): { name?: string; rest: string[] } {
  const valueFlags = program.commands
    .flatMap(({ options }) => options.filter(({ required }) => required))
    .flatMap(({ short, long }) => [short, long])
    .filter(Boolean);
  const index = args.findIndex((arg, at) => !arg.startsWith('-') && !valueFlags.includes(args[at - 1]));
  const bare = args.find((arg, at) => valueFlags.includes(arg) && /^-./.test(args[at + 1] ?? ''));
  if (bare) throw new UsageError(`${bare} needs a value`);
  return { name: args[index], rest: args.filter((_, at) => at !== index) };
}

function requireCommand(program: Command, name: string): Command {
  const command = program.commands.find((candidate) => candidate.name() === name);
  if (command) return command;
  const names = [...program.commands.map((candidate) => candidate.name()), 'help'];
  const hint = /\.ya?ml$/.test(name) ? '; a config file goes after --config' : didYouMean(name, names);
  throw new UsageError(`unknown command "${name}"${hint}`);
}

function parseOptions(command: Command, args: string[]): Omit<Invocation, 'command'> {
  const name = command.name();
  try {
    command.parse(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    // The value of a mistyped --prometheus=URL may hold a password.
    throw new UsageError(error.message.replace(/^error: /, '').replace(/^(unknown option '[^=]*)=.*'/, "$1'"), name);
  }
  if (command.args.length > 0) {
    const urlHint = name === 'init' ? 'an address goes after --prometheus, and ' : '';
    throw new UsageError(`${name} takes only options; ${urlHint}a config file goes after --config`, name);
  }
  if (name === 'export' && !command.opts().out) throw new UsageError('export needs --out DIR', name);
  const { config, ...others } = command.opts();
  return Array.isArray(config) ? { ...others, configs: config } : command.opts();
}

/** Gives undefined once it has printed the help or the version. Throws a UsageError for anything it cannot take. */
export function parseInvocation(given: string[]): Invocation | undefined {
  const program = createProgram();
  // kromgo's flags have a single dash, and its `schema` is a flag.
  const args = given.map((arg) => arg.replace(/^-(?=(config|jsonschema|help|version)(=|$))/, '--'));
  const defaultName = args.includes('--jsonschema') ? 'schema' : 'serve';
  const { name, rest } = splitCommand(
    program,
    args.filter((arg) => arg !== '--jsonschema'),
  );

  if (rest.includes('--help') || rest.includes('-h')) {
    (program.commands.find((command) => command.name() === name) ?? program).outputHelp();
    return undefined;
  }
  if (rest.includes('--version')) {
    console.log(VERSION);
    return undefined;
  }
  if (name === 'help') {
    const [topic = 'help'] = rest;
    (topic === 'help' ? program : requireCommand(program, topic)).outputHelp();
    return undefined;
  }
  const command = requireCommand(program, name ?? defaultName);
  return { ...parseOptions(command, rest), command: command.name() as Invocation['command'] };
}
