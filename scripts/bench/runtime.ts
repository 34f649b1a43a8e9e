import { execFileSync } from 'node:child_process';
import { getNode, imageSettings } from '../lib/image.ts';
import { BIN, type Promshield, startPromshield } from '../lib/promshield.ts';
import { onServerCore } from './cores.ts';

/** A way to run promshield. The bare server gets the same Node, and neither the flags nor the variables. */
export interface Runtime {
  name: string;
  node: string;
  flags: string[];
  variables: Record<string, string>;
  /** The built command. */
  bin: string;
}

/** What an install with npm runs. */
const PLAIN: Runtime = {
  name: `plain Node ${process.versions.node}`,
  node: process.execPath,
  flags: [],
  variables: {},
  bin: BIN,
};

function imageRuntime(): Runtime {
  const { nodeMajor, nodeFlags, variables } = imageSettings();
  const node = getNode(nodeMajor);
  const version = execFileSync(node, ['--print', 'process.versions.node'], { encoding: 'utf8' }).trim();
  return { name: `Node ${version} with the image's settings`, node, flags: nodeFlags, variables, bin: BIN };
}

export const RUNTIME = process.argv.includes('--plain') ? PLAIN : imageRuntime();

/** Another build's dist/promshield.js, such as the last release's. It is measured in the same run, and in the same way. */
export const BASELINE_BIN = process.env.BENCH_BASELINE;

export function startMeasured(
  configFile: string,
  variables: Record<string, string>,
  runtime = RUNTIME,
): Promise<Promshield> {
  const command = onServerCore(runtime.node, [...runtime.flags, runtime.bin]);
  return startPromshield(configFile, { ...runtime.variables, ...variables }, command.flat());
}
