// Turns a decision about what to count into PromQL. One machine or meter can be in Prometheus several times: from two
// jobs, under two addresses, or from two replicas of Prometheus. A selection keeps one series of each.
import type { Labels } from '../../prometheus/series.ts';

export interface Selection {
  /** The labels that tell one counted thing from another. */
  by: string[];
  /** Label matchers that keep out what is not counted. There are none where everything counts. */
  matchers: string[];
  /** Whether one thing can have several series that pass the matchers. */
  hasCopies: boolean;
}

export interface Choice {
  /** The label sets of each thing that counts. Of copies under different names, the first is kept. */
  counted: Labels[][];
  leftOut: Labels[];
  /** The usual labels to tell things apart by, best first. Another label is added where none of these does. */
  usualLabels: string[][];
  /** With true, matchers name what is left out, so that a thing that is added later counts too. */
  countsNewcomers?: boolean;
}

/** Puts the items that `isSame` links into one group. */
export function groupSame<Item>(items: readonly Item[], isSame: (left: Item, right: Item) => boolean): Item[][] {
  const groups: Item[][] = [];
  for (const item of items) {
    const group = groups.find((members) => members.some((member) => isSame(member, item)));
    if (group) group.push(item);
    else groups.push([item]);
  }
  return groups;
}

export function keyOf(labels: Labels, names: readonly string[]): string {
  return JSON.stringify(names.map((name) => labels[name] ?? ''));
}

function labelsToTellApart(things: Labels[][], usual: string[][]): string[] | undefined {
  const all = things.flat();
  const keyCount = (series: Labels[], by: string[]): number => new Set(series.map((one) => keyOf(one, by))).size;
  const tellsApart = (by: string[]): boolean =>
    keyCount(all, by) === things.reduce((count, series) => count + keyCount(series, by), 0);
  const present = usual.filter((by, index) => index === 0 || all.every((one) => by.every((name) => one[name])));
  const others = new Set(['cluster', 'job', ...all.flatMap(Object.keys).filter((name) => /^[a-z]\w*$/i.test(name))]);
  const longer = [...others].flatMap((name) => present.map((by) => [name, ...by]));
  return (
    present.find((by) => tellsApart(by) && keyCount(all, by) === things.length) ??
    [...present, ...longer].find(tellsApart)
  );
}

function valuesOf(series: Labels[], name: string): string[] {
  return [...new Set(series.map((labels) => labels[name] ?? ''))].sort();
}

export function matcher(name: string, values: string[], sign: '=' | '!'): string {
  if (values.length === 1) return `${name}${sign === '=' ? '=' : '!='}${JSON.stringify(values[0])}`;
  const pattern = values.map((value) => value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|');
  return `${name}${sign}~${JSON.stringify(pattern)}`;
}

/** A job's name is tried first, because it stays right when addresses change. */
function matchersFor(
  wanted: Labels[],
  unwanted: Labels[],
  by: string[],
  countsNewcomers = false,
): string[] | undefined {
  if (unwanted.length === 0) return [];
  const keepsOut = (names: string[]): boolean =>
    unwanted.every((labels) => names.some((name) => !valuesOf(wanted, name).includes(labels[name] ?? '')));
  const allowing = (name: string): string => matcher(name, valuesOf(wanted, name), '=');

  const single = ['job', ...by, 'instance', 'server'].find((name) => keepsOut([name]));
  if (single === undefined) return [by, ['job', ...by]].find(keepsOut)?.map(allowing);
  return [countsNewcomers && single !== 'job' ? matcher(single, valuesOf(unwanted, single), '!') : allowing(single)];
}

/** Undefined where no labels part the counted things from each other and from the rest. */
export function select({ counted, leftOut, usualLabels, countsNewcomers }: Choice): Selection | undefined {
  const by = labelsToTellApart(counted, usualLabels);
  if (!by) return undefined;
  const wanted = counted.flatMap((copies) => copies.filter((one) => keyOf(one, by) === keyOf(copies[0] as Labels, by)));
  const unwanted = [...counted.flat().filter((one) => !wanted.includes(one)), ...leftOut];
  const matchers = matchersFor(wanted, unwanted, by, countsNewcomers);
  // When an exporter's pod is replaced, the rates of the old pod and the new one overlap for some minutes.
  return matchers && { by, matchers, hasCopies: wanted.length > counted.length || wanted.some(({ pod }) => pod) };
}

/** The metric's series of the counted things. `more` are further matchers. */
export function seriesOf({ matchers }: Pick<Selection, 'matchers'>, metric: string, ...more: string[]): string {
  const all = [...matchers, ...more];
  return all.length > 0 ? `${metric}{${all.join(', ')}}` : metric;
}

/** Keeps one series for each thing and each combination of `labels`. */
export function once({ by, hasCopies }: Selection, series: string, ...labels: string[]): string {
  return hasCopies ? `max by (${[...by, ...labels].join(', ')}) (${series})` : series;
}
