import * as z from 'zod';
import { configSchema } from '../config/schema.ts';

export function schemaText(): string {
  const schema = z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7', unrepresentable: 'any' });
  return JSON.stringify(schema, null, 2);
}

export function printSchema(): number {
  console.log(schemaText());
  return 0;
}
