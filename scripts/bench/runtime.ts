import { execFileSync } from 'node:child_process';
import { getNode, imageSettings } from '../lib/image.ts';
import { BIN, type Promshield, startPromshield } from '../lib/promshield.ts';

const image = process.argv.includes('--image') ? imageSettings() : undefined;

/** Runs the bare server too. */
export const NODE = image ? getNode(image.nodeMajor) : process.execPath;
export const NODE_ARGUMENTS = [...(image?.entrypoint.slice(1, -1) ?? []), BIN];
export const VARIABLES = image?.variables ?? {};
export const RUNTIME = `Node ${execFileSync(NODE, ['--version']).toString().trim()}${image ? " with the image's settings" : ''}`;

export function startMeasured(configFile: string, variables: Record<string, string>): Promise<Promshield> {
  return startPromshield(configFile, { ...VARIABLES, ...variables }, [NODE, ...NODE_ARGUMENTS]);
}
