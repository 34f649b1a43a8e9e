// A service that flaps has thousands of stretches. As objects in arrays they keep the garbage collector busy for tens of
// milliseconds a request, so they are kept packed, and cut and joined through these views without being copied.

/** As much of an array as reading it takes. An array is one. `index` must be from 0 to below `length`. */
export interface Sequence<Item> {
  readonly length: number;
  at(index: number): Item | undefined;
}

export function slice<Item>(items: Sequence<Item>, start: number, end: number): Sequence<Item> {
  return { length: Math.max(0, end - start), at: (index) => items.at(start + index) };
}

export function concat<Item>(...parts: Sequence<Item>[]): Sequence<Item> {
  return parts.reduce((left, right) => {
    if (left.length === 0 || right.length === 0) return left.length === 0 ? right : left;
    const at = (index: number): Item | undefined =>
      index < left.length ? left.at(index) : right.at(index - left.length);
    return { length: left.length + right.length, at };
  });
}

/** Undefined outside of the sequence. */
export function itemAt<Item>(items: Sequence<Item>, index: number): Item | undefined {
  return index >= 0 && index < items.length ? items.at(index) : undefined;
}

export function lastOf<Item>(items: Sequence<Item>): Item | undefined {
  return itemAt(items, items.length - 1);
}

export function toArray<Item>(items: Sequence<Item>): Item[] {
  return Array.from({ length: items.length }, (_, index) => items.at(index) as Item);
}
