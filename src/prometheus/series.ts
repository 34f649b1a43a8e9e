/** A series' labels. The object has no prototype, so a label named `constructor` is absent unless Prometheus sent it. */
export type Labels = Readonly<Record<string, string>>;

export const NO_LABELS: Labels = Object.freeze(Object.create(null));

export interface Sample {
  labels: Labels;
  /** Unix seconds. */
  time: number;
  value: number;
  /** The value as Prometheus wrote it. */
  text: string;
  /** The query gave a string rather than a number. */
  isText?: boolean;
}

export interface InstantResult {
  /** Scalars and strings come as one bare pair, not as a list of series. */
  isBare: boolean;
  samples: Sample[];
}

/** A series' points, with times in Unix seconds. Typed arrays take a tenth of the memory that the parsed JSON would. */
export interface Series {
  labels: Labels;
  times: Uint32Array;
  values: Float64Array;
}

/** The times at which a range query is evaluated: from `start` to `end` in Unix seconds, and `step` seconds apart. */
export interface RangeSeconds {
  start: number;
  end: number;
  step: number;
}

export interface RangeResult extends RangeSeconds {
  series: Series[];
  /** How many further series the query gave. */
  omitted?: number;
}

export function toLabels(pairs: Iterable<readonly [string, string]>): Labels {
  // Unlike Object.create(null), this keeps V8's compact layout, which series with the same label names then share.
  return Object.setPrototypeOf(Object.fromEntries(pairs), null);
}

export function labelBytes(labels: Labels): number {
  let bytes = 32;
  for (const name in labels) bytes += 32 + (labels[name] as string).length;
  return bytes;
}

/** A text that is the same for the same labels, in whatever order they came. */
export function labelsKey(labels: Labels): string {
  return JSON.stringify(Object.entries(labels).sort());
}

export function sameLabels(left: Labels, right: Labels): boolean {
  const names = Object.keys(left);
  return names.length === Object.keys(right).length && names.every((name) => left[name] === right[name]);
}
