import * as z from 'zod';
import { configFile } from '../config/schema.ts';

export function printSchema(): number {
  console.log(JSON.stringify(z.toJSONSchema(configFile, { io: 'input', target: 'draft-7' }), null, 2));
  return 0;
}
