import * as z from 'zod';
import { configSchema } from '../config/schema.ts';

export function printSchema(): number {
  console.log(
    JSON.stringify(z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7', unrepresentable: 'any' }), null, 2),
  );
  return 0;
}
