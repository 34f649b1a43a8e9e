/** From `from` up to, but not including, `to`. Both are Unix milliseconds. */
export interface Span {
  from: number;
  to: number;
}

export function floorTo(time: number, unit: number): number {
  return Math.floor(time / unit) * unit;
}

export function ceilTo(time: number, unit: number): number {
  return Math.ceil(time / unit) * unit;
}

export function overlap(left: Span, right: Span): number {
  return Math.max(0, Math.min(left.to, right.to) - Math.max(left.from, right.from));
}

/** The same time as the spans cover, in order, with those that touch made one. */
export function unite(spans: readonly Span[]): Span[] {
  const united: Span[] = [];
  for (const { from, to } of spans.toSorted((left, right) => left.from - right.from)) {
    if (to <= from) continue;
    const last = united.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else united.push({ from, to });
  }
  return united;
}

/** The newest part of `wanted` that the spans, which must be united, leave out. */
export function newestGap(spans: readonly Span[], wanted: Span): Span | undefined {
  const to = spans.find((span) => span.from < wanted.to && span.to >= wanted.to)?.from ?? wanted.to;
  const from = Math.max(wanted.from, spans.findLast((span) => span.to < to)?.to ?? -Infinity);
  return from < to ? { from, to } : undefined;
}
