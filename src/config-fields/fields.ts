// The zod schemas that config sections are built from. Every field is optional; `.prefault(x)` gives it a default.
// The loader hands them each scalar as the text that was typed. Their metadata describes the YAML as an editor sees it.
import * as z from 'zod';
import { DURATION_EXAMPLES, parseDuration } from '../lib/duration.ts';
import { didYouMean } from '../lib/suggest.ts';
import { parseBoolean } from '../lib/text.ts';
import { isTimeZone } from '../lib/time-zone.ts';
import type { Path, Severity } from './diagnostics.ts';

/** An optional key. zod's own type for `prefault` does not know that the key then always has a value. */
export type Field<Value> = { prefault(written: unknown): z.ZodPrefault<z.ZodType<Value>> } & z.ZodOptional<
  z.ZodType<Value>
>;
type Section<Shape extends z.ZodRawShape> = Field<z.output<z.ZodObject<Shape>>>;

/** A section of the config as zod gives it: checked and with its defaults, but not yet compiled. */
export type Raw<Schema extends z.ZodType> = NonNullable<z.output<Schema>>;

const ANY_SCALAR = ['string', 'number', 'boolean'];
const EMPTY_LIST: [Severity, string] = ['error', 'is empty; write [] for none, or remove the key for all'];
const EMPTY_COLOR: [Severity, string] = [
  'warning',
  'is empty; an unquoted # starts a comment, so write "#e05d44" in quotes',
];
/** An empty key is unset. For these keys that is unlikely to be what was meant. */
const IF_EMPTY = new Map<string, [Severity, string]>([
  ['formats', EMPTY_LIST],
  ['publicLabels', EMPTY_LIST],
  ['auth', ['error', 'is empty; add a username and a password, or remove the key']],
  ['protect', ['error', 'is empty; write pages or all']],
  ['color', EMPTY_COLOR],
  ['labelColor', EMPTY_COLOR],
]);

/** A single value. `parse` gives undefined for text that it refuses, and `refusal` then says what is expected. */
export function scalar<Value>(
  parse: (text: string) => Value | undefined,
  refusal: (text: string) => string,
  meta: z.GlobalMeta,
): Field<Value> {
  // `register` describes a schema in place, where `meta` would keep a second copy of each of some hundred fields.
  return z
    .transform((input, context) => {
      if (input === undefined) return undefined;
      const isScalar = typeof input !== 'object';
      const value = isScalar ? parse(String(input)) : undefined;
      if (value !== undefined) return value;
      const message = isScalar
        ? refusal(String(input))
        : 'must be a single value; put text that starts with { or [ in quotes';
      context.addIssue({ code: 'custom', message });
      return z.NEVER;
    })
    .register(z.globalRegistry, meta)
    .optional() as unknown as Field<Value>;
}

export function mustBe(what: string): (text: string) => string {
  return (text) => `must be ${what}, not ${JSON.stringify(text)}`;
}

/** Any way that YAML 1.1 or 1.2 writes a number. */
export function parseYamlNumber(text: string): number | undefined {
  if (/^[+-]?\.inf$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  const value = /^[+-]?\.?\d/.test(text) ? Number(text.replaceAll('_', '')) : Number.NaN;
  return Number.isNaN(value) ? undefined : value;
}

/** YAML 1.1, which kromgo reads, also has on and off. */
export function parseYamlBoolean(text: string): boolean | undefined {
  return parseBoolean(text.trim().replace(/^on$/i, 'yes').replace(/^off$/i, 'no'));
}

export function text(description?: string): Field<string> {
  return scalar(String, mustBe('text'), { description, type: ANY_SCALAR });
}

export function flag(description: string): Field<boolean> {
  return scalar(parseYamlBoolean, mustBe('true or false'), { description, type: 'boolean' });
}

export function number(description: string): Field<number> {
  const parse = (written: string): number | undefined => parseYamlNumber(written.trim());
  return scalar(parse, mustBe('a number such as 35 or 0.5'), { description, type: 'number' });
}

export function within(
  minimum: number,
  maximum: number,
  description: string,
  type: 'integer' | 'number' = 'integer',
): Field<number> {
  const parse = (written: string): number | undefined => {
    const value = parseYamlNumber(written.trim()) ?? Number.NaN;
    return value >= minimum && value <= maximum && (type === 'number' || Number.isInteger(value)) ? value : undefined;
  };
  const refusal = mustBe(`a ${type === 'integer' ? 'whole ' : ''}number from ${minimum} to ${maximum}`);
  return scalar(parse, refusal, { description, type, minimum, maximum });
}

export function seconds(description: string): Field<number> {
  return within(0, 31_536_000, description);
}

/** Gives milliseconds. */
export function duration(description: string): Field<number> {
  const refusal = mustBe(`a duration such as ${DURATION_EXAMPLES}`);
  return scalar((written) => parseDuration(written.trim()), refusal, { description, type: ['string', 'integer'] });
}

export function choice<Choice extends string>(choices: readonly Choice[], description: string): Field<Choice> {
  const parse = (written: string): Choice | undefined => choices.find((one) => one === written.trim().toLowerCase());
  const refusal = (written: string): string =>
    mustBe(`one of ${choices.join(', ')}`)(written) + didYouMean(written, choices);
  return scalar(parse, refusal, { description, enum: [...choices] });
}

/** A name from the IANA database. */
export function timeZone(description: string): Field<string> {
  const parse = (written: string): string | undefined => (isTimeZone(written.trim()) ? written.trim() : undefined);
  return scalar(parse, mustBe('a time zone such as Europe/Berlin'), { description, type: 'string' });
}

function isMapping(input: unknown): input is Record<string, unknown> {
  return typeof input === 'object' && input !== null && !Array.isArray(input);
}

function dropEmptyKeys(mapping: Record<string, unknown>, known: string[], context: z.RefinementCtx): object {
  const pairs = Object.entries(mapping).filter(([key, value]) => {
    if ((value !== undefined && value !== '') || !known.includes(key)) return true;
    const [severity, message] = IF_EMPTY.get(key) ?? [];
    if (message) context.addIssue({ code: 'custom', path: [key], message, params: { severity } });
    return false;
  });
  return Object.fromEntries(pairs);
}

/** A mapping with known keys. Required ones are named with `.meta({ required })`, and checked with `requireKey`. */
export function section<Shape extends z.ZodRawShape>(description: string, shape: Shape): Section<Shape> {
  const known = Object.keys(shape);
  const object = z.strictObject(shape, {
    // For an unknown key the message is the list of known ones, from which the loader suggests one.
    error: ({ code }) =>
      code === 'unrecognized_keys'
        ? known.join(', ')
        : `must be a mapping, with keys such as ${known.slice(0, 3).join(', ')}`,
  });
  return z
    .preprocess((input, context) => (isMapping(input) ? dropEmptyKeys(input, known, context) : input), object)
    .register(z.globalRegistry, { description })
    .optional() as unknown as Section<Shape>;
}

/** Items that were empty or refused are undefined, so that the others keep their indexes. */
export function list<Item extends z.ZodType>(description: string, item: Item): z.ZodOptional<z.ZodArray<Item>> {
  return z.array(item, 'must be a list: write [a, b], or start each item with "- "').meta({ description }).optional();
}

/** A mapping with any keys. */
export function dictionary(description: string, value = text()): Field<Record<string, string>> {
  return z
    .record(z.string(), value, 'must be a mapping, with a "name: value" on each line')
    .transform((pairs) => Object.fromEntries(Object.entries(pairs).filter(([, item]) => item !== undefined)))
    .meta({ description })
    .optional() as unknown as Field<Record<string, string>>;
}

/** The items of a `list`, each with its path. */
export function itemsOf<Item>(items: readonly (Item | undefined)[] | undefined, path: Path): [Item, Path][] {
  return (items ?? []).flatMap((item, index) => (item === undefined ? [] : [[item, [...path, index]]]));
}

export function valuesOf<Item>(items: readonly (Item | undefined)[] | undefined): Item[] | undefined {
  return items?.filter((item) => item !== undefined);
}

/**
 * The same key, except that a value which it refuses is a warning and counts as unset. This is for a key that an
 * earlier version ignored: a config that loaded then must still load, whatever it has there.
 */
export function lenient<Schema extends z.ZodOptional>(field: Schema): Schema {
  function warnIfRefused(input: unknown, context: z.RefinementCtx): unknown {
    const [issue] = field.safeParse(input, { jitless: true }).error?.issues ?? [];
    if (issue) {
      const message = `is ignored, because it ${issue.message}`;
      context.addIssue({ code: 'custom', message, params: { severity: 'warning' } });
    }
    return input;
  }
  return z.preprocess(warnIfRefused, field).optional() as unknown as Schema;
}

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
