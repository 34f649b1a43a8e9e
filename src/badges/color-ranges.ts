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
}

export function completeRanges(written: readonly RawRange[]): ColorRange[] {
  return written.map((range, index) => {
    const max = range.max ?? Infinity;
    const previousMax = written[index - 1]?.max;
    const continues = range.min === undefined && previousMax !== undefined && previousMax < max;
    return { ...range, min: continues ? previousMax : (range.min ?? -Infinity), max, minExcluded: continues };
  });
}

function contains(range: ColorRange, value: number): boolean {
  return (range.minExcluded ? value > range.min : value >= range.min) && value <= range.max;
}

/** People write 0–35 and 36–75, then measure 35.5. A single value is a code such as "1 = warning", and is not widened. */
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

export function matchRange(ranges: readonly ColorRange[], value: number): ColorRange | undefined {
  return ranges.findLast((range) => contains(range, value)) ?? rangeBelowGap(ranges, value);
}

function boundaries(ranges: readonly ColorRange[]): number[] {
  const ends = ranges.flatMap(({ min, max }) => [min, max]).filter(Number.isFinite);
  return [...new Set(ends)].sort((a, b) => a - b);
}

function stretches(ranges: readonly ColorRange[]): [from: number, to: number][] {
  return boundaries(ranges).flatMap((to, index, all) => (index > 0 ? [[all[index - 1] as number, to]] : []));
}

/** Indexes of the ranges that later ones cover entirely. The winner can change only at a boundary, so few probes do. */
export function shadowedRanges(ranges: readonly ColorRange[]): number[] {
  const between = stretches(ranges).map(([from, to]) => from / 2 + to / 2);
  const probes = [-Infinity, -Number.MAX_VALUE, ...boundaries(ranges), ...between, Number.MAX_VALUE, Infinity];
  const winners = new Set(probes.map((value) => matchRange(ranges, value)));
  return ranges.flatMap((range, index) => (winners.has(range) ? [] : [index]));
}

/** Stretches between ranges that get no colour. The step from a single value to the next whole number is none. */
export function openGaps(ranges: readonly ColorRange[]): [from: number, to: number][] {
  return stretches(ranges.filter(({ min, max }) => min <= max)).filter(
    ([from, to]) => to - from > 1 && !matchRange(ranges, from / 2 + to / 2),
  );
}
