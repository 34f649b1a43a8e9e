// A formula that rounds writes 0.5 as "1", and 2,000,000,000 bytes as "1.9GB". A tick with that text belongs at 1, or at
// 1.9 GB. A formula cannot be run backwards, so that value is found from the stretch of values that share the text.

type Format = (value: number) => string;

const BISECTIONS = 44;
/** The search for the end of a stretch gives up this many times the axis's height away. */
const FARTHEST = 1e3;

/** The value between the two where the text changes. `outside` must have another text than `inside`. */
function edgeBetween(format: Format, inside: number, outside: number): number {
  const text = format(inside);
  let [near, far] = [inside, outside];
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = near / 2 + far / 2;
    if (format(middle) === text) near = middle;
    else far = middle;
  }
  return Number((near / 2 + far / 2).toPrecision(11));
}

/** Where the value's text changes, in the direction of `reach`. Undefined if it never does. */
function edgeOf(format: Format, value: number, reach: number): number | undefined {
  const outside = [1, FARTHEST].map((times) => value + times * reach).find((far) => format(far) !== format(value));
  return outside === undefined ? undefined : edgeBetween(format, value, outside);
}

/** The value that the tick's text stands for. `ticks` are the axis's round values, in rising order. */
export function valueNamedBy(format: Format, tick: number, ticks: number[]): number {
  const text = format(tick);
  const height = (ticks.at(-1) as number) - (ticks[0] as number);
  const isSpelledOut = Number(/-?[\d.]+/.exec(text.replaceAll(',', ''))?.[0]) === tick;
  const isExact = [-1, 1].every((side) => format(tick + (side * height) / 1000) !== text);
  if (isSpelledOut || isExact) return tick;

  const [low, high] = [edgeOf(format, tick, -height), edgeOf(format, tick, height)];
  // A text such as "up", for everything above some value, stands at the end of the axis.
  if (low === undefined) return tick;
  if (high === undefined) return ticks.at(-1) as number;
  // Rounding names a multiple of the stretch's length. That is its middle, or one end if the formula rounds up or down.
  const lengths = low / (high - low);
  if (Math.abs(lengths - Math.round(lengths)) > 0.25) return Number((low / 2 + high / 2).toPrecision(10));
  return format(low) === text ? low : high;
}
