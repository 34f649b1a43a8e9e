// Editors complete a config's keys from a JSON Schema. It goes beside the config, where a path to it holds in a
// container, in a Git repository and without a network.
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { configSchema } from '../config/schema.ts';
import { writeTarget } from './target.ts';

export const SCHEMA_FILE = 'promshield.schema.json';

/** Gives the path that was written. */
export function writeSchemaBeside(configFile: string): string {
  const file = join(dirname(configFile), SCHEMA_FILE);
  const schema = z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7', unrepresentable: 'any' });
  writeTarget(file, `${JSON.stringify(schema, null, 2)}\n`, true);
  return file;
}
