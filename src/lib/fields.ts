import * as z from 'zod';
import { DURATION_EXAMPLES, parseDuration } from './duration.ts';
import { didYouMean } from './suggest.ts';
import { parseBoolean } from './text.ts';

// The loader hands these the text as typed. Their metadata describes the YAML as an editor sees it.

type Field<Value> = z.ZodType<Value, string>;
type Section<Shape extends z.ZodRawShape> = z.ZodObject<
  { -readonly [Key in keyof Shape]: z.ZodOptional<Shape[Key]> },
  z.core.$strict
>;

function field<Value>(
  parse: (text: string) => Value | undefined,
  expected: (text: string) => string,
  meta: z.GlobalMeta,
): Field<Value> {
  return z
    .string()
    .transform((text, context) => {
      const value = parse(text.trim());
      if (value === undefined) context.issues.push({ code: 'custom', input: text, message: expected(text) });
      return value as Value;
    })
    .meta(meta);
}

function mustBe(what: string): (text: string) => string {
  return (text) => `must be ${what}, not ${JSON.stringify(text)}`;
}

/** Any way that YAML 1.1 or 1.2 writes a number. */
export function parseYamlNumber(text: string): number | undefined {
  if (/^[+-]?\.inf$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  const value = /^[+-]?\.?\d/.test(text) ? Number(text.replaceAll('_', '')) : Number.NaN;
  return Number.isNaN(value) ? undefined : value;
}

export function text(description: string): Field<string> {
  return z.string().meta({ description, type: ['string', 'number', 'boolean'] });
}

export function flag(description: string): Field<boolean> {
  // YAML 1.1, which kromgo reads, also has on and off.
  const parse = (written: string): boolean | undefined =>
    parseBoolean(written.replace(/^on$/i, 'yes').replace(/^off$/i, 'no'));
  return field(parse, mustBe('true or false'), { description, type: 'boolean' });
}

export function number(description: string): Field<number> {
  return field(parseYamlNumber, mustBe('a number such as 35 or 0.5'), { description, type: 'number' });
}

export function within(
  minimum: number,
  maximum: number,
  description: string,
  type: 'integer' | 'number' = 'integer',
): Field<number> {
  const parse = (written: string): number | undefined => {
    const value = parseYamlNumber(written) ?? Number.NaN;
    return value >= minimum && value <= maximum && (type === 'number' || Number.isInteger(value)) ? value : undefined;
  };
  const expected = mustBe(`a ${type === 'integer' ? 'whole ' : ''}number from ${minimum} to ${maximum}`);
  return field(parse, expected, { description, type, minimum, maximum });
}

export function seconds(description: string): Field<number> {
  return within(0, 31_536_000, description);
}

/** Gives milliseconds. */
export function duration(description: string): Field<number> {
  return field(parseDuration, mustBe(`a duration such as ${DURATION_EXAMPLES}`), {
    description,
    type: ['string', 'integer'],
  });
}

export function choice<Choice extends string>(choices: readonly Choice[], description: string): Field<Choice> {
  const expected = (written: string): string =>
    mustBe(`one of ${choices.join(', ')}`)(written) + didYouMean(written, choices);
  return field((written) => choices.find((one) => one === written.toLowerCase()), expected, {
    description,
    enum: [...choices],
  });
}

/** A mapping in which every key may be left out. Which keys are needed is said with `.meta({ required })`. */
export function section<Shape extends z.ZodRawShape>(description: string, shape: Shape): Section<Shape> {
  return z.strictObject(shape).partial().meta({ description });
}

export function list<Item extends z.ZodType>(description: string, item: Item): z.ZodArray<Item> {
  return z.array(item).meta({ description });
}

export function dictionary(description: string): z.ZodRecord<z.ZodString, Field<string>> {
  return z.record(z.string(), z.string().meta({ type: ['string', 'number', 'boolean'] })).meta({ description });
}
