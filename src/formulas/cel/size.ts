import { Optional } from '@marcbachmann/cel-js';
import { countCharacters } from '../limits.ts';
import type { Value } from './values.ts';

/** How many characters an item of a list or map counts as, besides its own text. */
export const ITEM_SIZE = 8;

function measureItems(items: Iterable<Value>): number {
  let size = 0;
  for (const item of items) {
    countCharacters(ITEM_SIZE);
    size += ITEM_SIZE + measure(item);
  }
  return size;
}

/**
 * A value's size in characters, which is also counted as work. Lists can hold the same list many times over, so the
 * work is counted on the way, which ends the walk through a value that is far larger than its memory.
 */
export function measure(value: Value): number {
  if (typeof value === 'string' || value instanceof Uint8Array) {
    countCharacters(value.length);
    return value.length;
  }
  if (Array.isArray(value)) return measureItems(value);
  if (value instanceof Map) return measureItems(value.keys()) + measureItems(value.values());
  return value instanceof Optional && value.hasValue() ? measure(value.value()) : 0;
}
