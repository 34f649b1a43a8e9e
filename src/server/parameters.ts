// zod schemas for URL parameters. One that only changes the look is ignored when it is wrong, because a slightly off
// image is better than an error in a README.
import * as z from 'zod';
import { parseBoolean } from '../lib/text.ts';
import type { Priority } from '../limits.ts';

export type Parameter<Value> = z.ZodOptional<z.ZodType<Value | undefined, string>>;

/** `parse` gives undefined for text that it does not understand. */
export function parameter<Value>(parse: (text: string) => Value | undefined): Parameter<Value> {
  return z.string().transform(parse).optional();
}

export function choiceParameter<Choice extends string>(choices: readonly Choice[]): Parameter<Choice> {
  return parameter((text) => choices.find((choice) => choice === text));
}

export const flagParameter = parameter(parseBoolean);

/** Empty counts as absent. */
export const textParameter = parameter((text) => text || undefined);

/**
 * The priority of a request with these values for its parameters. `offered` has the values that the gallery's menus and
 * snippets give to some of them.
 */
export function priorityOf(chosen: object, offered: Record<string, readonly unknown[]> = {}): Priority {
  let priority: Priority = 'configured';
  for (const [name, value] of Object.entries(chosen)) {
    if (value === undefined) continue;
    if (!offered[name]?.includes(value)) return 'custom';
    priority = 'offered';
  }
  return priority;
}
