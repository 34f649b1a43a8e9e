export interface RawRange {
  color?: string;
  min?: number;
  max?: number;
  valueOverride?: string;
}

export interface ColorRange extends RawRange {
  min: number;
  max: number;
  /** The range starts just above `min`, which belongs to the range before it. */
  minExcluded: boolean;
  /** It has no bounds, and applies only where no other range does. */
  isFallback: boolean;
}

/** Fills in the bounds that were left out. A range with none at all is the fallback. */
export function completeRanges(written: readonly RawRange[]): ColorRange[] {
  let previousMax: number | undefined;
  return written.map((range) => {
    const { min = -Infinity, max = Infinity } = range;
    const isFallback = range.min === undefined && range.max === undefined;
    const start =
      range.min === undefined && !isFallback && previousMax !== undefined && previousMax < max
        ? previousMax
        : undefined;
    if (!isFallback) previousMax = range.max;
    return { ...range, min: start ?? min, max, minExcluded: start !== undefined, isFallback };
  });
}

function contains(range: ColorRange, value: number): boolean {
  return (range.minExcluded ? value > range.min : value >= range.min) && value <= range.max;
}

/**
 * The range that ends just below the number, if the next one starts at most 1 above it. People write 0–35 and 36–75, and
 * then measure 35.5. A range of a single value is a code such as "1 = warning", so it is not widened.
 */
function rangeBelowGap(ranges: readonly ColorRange[], value: number): ColorRange | undefined {
  let below: ColorRange | undefined;
  let above = Infinity;
  for (const range of ranges) {
    if (range.max < value && range.max >= (below?.max ?? -Infinity)) below = range;
    if (range.min >= value) above = Math.min(above, range.min);
  }
  // The margin allows for 2.2 - 1.2 being a little over 1 in binary.
  return below && below.min !== below.max && above - below.max <= 1 + 1e-9 ? below : undefined;
}

/** The last range that holds the number, or else the one just below it, or else the fallback. */
export function matchRange(ranges: readonly ColorRange[], value: number): ColorRange | undefined {
  const bounded = ranges.filter(({ isFallback }) => !isFallback);
  return (
    bounded.findLast((range) => contains(range, value)) ??
    rangeBelowGap(bounded, value) ??
    ranges.findLast((range) => range.isFallback && contains(range, value))
  );
}

function boundaries(ranges: readonly ColorRange[]): number[] {
  const ends = ranges.flatMap(({ min, max }) => [min, max]).filter(Number.isFinite);
  return [...new Set(ends)].sort((a, b) => a - b);
}

function stretches(ranges: readonly ColorRange[]): [from: number, to: number][] {
  return boundaries(ranges).flatMap((to, index, all) => (index > 0 ? [[all[index - 1] as number, to]] : []));
}

/** The indexes of the ranges that never win. The winner changes only at a bound, so it is enough to try those and a number between each two. */
export function shadowedRanges(ranges: readonly ColorRange[]): number[] {
  const between = stretches(ranges).map(([from, to]) => from / 2 + to / 2);
  const probes = [-Infinity, -Number.MAX_VALUE, ...boundaries(ranges), ...between, Number.MAX_VALUE, Infinity];
  const winners = new Set(probes.map((value) => matchRange(ranges, value)));
  return ranges.flatMap((range, index) => (winners.has(range) ? [] : [index]));
}

/** The stretches between ranges that get no colour. Those of 1 or less do not count, since codes such as 0 and 1 leave them. */
export function openGaps(ranges: readonly ColorRange[]): [from: number, to: number][] {
  return stretches(ranges.filter(({ min, max }) => min <= max)).filter(
    ([from, to]) => to - from > 1 && !matchRange(ranges, from / 2 + to / 2),
  );
}
