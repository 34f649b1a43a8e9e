import { fstatSync, writeFileSync } from 'node:fs';
import * as z from 'zod';
import { configSchema } from '../config/schema.ts';
import { messageOf, OperatorError } from '../lib/errors.ts';

export function schemaText(): string {
  const schema = z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7', unrepresentable: 'any' });
  return JSON.stringify(schema, null, 2);
}

export function printSchema(): number {
  const text = `${schemaText()}\n`;
  try {
    // Node's stream does not notice when a full disk takes only a part.
    if (fstatSync(process.stdout.fd).isFile()) writeFileSync(process.stdout.fd, text);
    else process.stdout.write(text);
  } catch (error) {
    throw new OperatorError(`cannot write the schema: ${messageOf(error)}`);
  }
  return 0;
}
