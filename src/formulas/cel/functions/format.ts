import { Optional } from '@marcbachmann/cel-js';
import { UnsignedInt } from '@marcbachmann/cel-js/evaluator';
import { plainNumber } from '../../../lib/numbers.ts';
import { formatValue, INTEGER_BASES, printf, TEXT_VERBS } from '../../printf.ts';
import { compareText, TypeValue, typeOf, type Value } from '../values.ts';

/** A value as `%s` prints it. */
export function display(value: Value): string {
  if (typeof value === 'number' && Number.isFinite(value)) return plainNumber(value);
  if (value instanceof Uint8Array)
    return Buffer.from(value)
      .toString()
      .replace(/\ufffd+/g, '\ufffd');
  if (value instanceof TypeValue) return value.name;
  if (value instanceof Optional) return display(value.value());
  if (Array.isArray(value)) return `[${value.map(display).join(', ')}]`;
  if (!(value instanceof Map)) return String(value);
  const entries = [...value].map(([key, item]) => ({ key: display(key), item: display(item) }));
  entries.sort((left, right) => compareText(left.key, right.key));
  return `{${entries.map(({ key, item }) => `${key}: ${item}`).join(', ')}}`;
}

/** CEL's rules where it has them. What it would refuse, such as `%.1f` of numeric text, goes by `printf`'s. */
function formatCelValue(value: Value, verb: string, precision: number | undefined): string {
  if (TEXT_VERBS.includes(verb)) return formatValue(display(value), verb, precision);
  if (typeof value === 'number' && (verb === 'd' || !Number.isFinite(value))) return display(value);
  if (typeof value === 'boolean' && verb === 'b') return value ? '1' : '0';
  if (INTEGER_BASES[verb] === 16 && (typeof value === 'string' || value instanceof Uint8Array)) {
    const hex = Buffer.from(value).toString('hex');
    return verb === 'X' ? hex.toUpperCase() : hex;
  }
  if (value instanceof UnsignedInt) return formatValue(value.valueOf(), verb, precision);
  if (typeof value === 'object') throw new Error(`%${verb} cannot format a ${typeOf(value)}; use %s`);
  return formatValue(value, verb, precision);
}

export function format(template: string, values: Value[]): string {
  return printf(template, values, formatCelValue);
}
