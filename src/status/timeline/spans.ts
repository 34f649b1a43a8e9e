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

export function without(spans: readonly Span[], cut: Span): Span[] {
  const before = spans.map(({ from, to }) => ({ from, to: Math.min(to, cut.from) }));
  return unite([...before, ...spans.map(({ from, to }) => ({ from: Math.max(from, cut.to), to }))]);
}

/** The newest part of `wanted` that the spans leave out. */
export function newestGap(spans: readonly Span[], wanted: Span): Span | undefined {
  return spans.reduce(without, unite([wanted])).at(-1);
}
