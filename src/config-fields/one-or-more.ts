import * as z from 'zod';
import type { Field } from './fields.ts';

const SCALAR = { type: ['string', 'number', 'boolean'] };

/** A key that takes one text or a list of them. It always gives a list, which has at least one item. */
export function oneOrMore(description: string): Field<string[]> {
  return z
    .transform((input, context) => {
      if (input === undefined) return undefined;
      const items: unknown[] = Array.isArray(input) ? input : [input];
      const isText = (item: unknown): boolean => item !== undefined && item !== '' && typeof item !== 'object';
      if (items.length > 0 && items.every(isText)) return items.map(String);
      context.addIssue({ code: 'custom', message: 'must be one value, or a list of values such as [a, b]' });
      return z.NEVER;
    })
    .register(z.globalRegistry, { description, anyOf: [SCALAR, { type: 'array', items: SCALAR, minItems: 1 }] })
    .optional() as unknown as Field<string[]>;
}
