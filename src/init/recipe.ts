// The shape of a recipe, and the keys and queries that several recipes share.
import type { Tally } from './counting/tally.ts';
import type { Lab } from './lab.ts';

/** Keys of an entry or a graph, as they are written in a config. */
export type Keys = Record<string, unknown>;

/** One way to get a recipe's value. */
export interface Variant {
  /** What must be scraped for it. */
  source: string;
  query: string;
  /** The parts of `query` by name, for its graph to show one by one. */
  queries?: Record<string, string>;
  /** Makes it a special case, which is taken only where this PromQL gives data. */
  when?: string;
  /** In place of the recipe's keys of the same name. Undefined removes one. */
  keys?: Keys;
  /** What the query adds up, if it is a total. */
  counts?: Tally[];
  leftOut?: Tally[];
}

/** Fits a variant to the lab. It gives undefined where the lab lacks the exporter, and text for any other reason. */
export type FitVariant = (lab: Lab) => Promise<Variant | string | undefined>;

export interface Needs {
  /** What to install. */
  exporter: string;
  /** The metrics of the usual variant. A skipped recipe names the first one that is missing. */
  metrics: string[];
  /** The exporter's flag that turns these metrics on. */
  flag?: string;
  /** How far back to look for the metrics of an exporter that is scraped rarely. */
  window?: string;
  /** Why there may be no value although the metrics are there. */
  otherwise?: string;
}

export interface Recipe {
  name: string;
  /** What the value means. It becomes the entry's comment. */
  about: string;
  keys: Keys & { title: string; icon: string };
  needs: Needs;
  /** The first that gives data is taken. */
  variants: (Variant | FitVariant)[];
  /** Whether a graph of the same query is written too. */
  hasGraph?: boolean;
  /** It stays off the card where this other recipe says the same. */
  repeats?: string;
}

/** What one badge says now. */
export interface Preview {
  member?: string;
  title: string;
  message: string;
}

/** A recipe, and the variant that is written. */
export interface Found {
  recipe: Recipe;
  variant: Variant;
  previews: Preview[];
  /** For a total, such as "3 machines; left out: 2 virtual machines". */
  counted?: string;
}

export interface Skipped {
  recipe: Recipe;
  reason: string;
}

export function entryOf({ recipe, variant }: Pick<Found, 'recipe' | 'variant'>): Keys {
  const { title, icon, label, ...rest }: Keys = { ...recipe.keys, ...variant.keys };
  return { id: recipe.name, title, icon, query: variant.query, label, ...rest, publicLabels: [] };
}

export function greenUpTo(green: number, orange: number): Keys {
  return { colors: [{ color: 'green', max: green }, { color: 'orange', max: orange }, { color: 'red' }] };
}

export function percentage(green: number, orange: number): Keys {
  return { unit: 'percent', decimals: 0, ...greenUpTo(green, orange) };
}

/** Shows the value of `label` that most series have, so that one odd machine does not decide. */
export function commonest(source: string, label: string, series: string): Variant {
  return { source, query: `topk(1, count by (${label}) (${series}))`, keys: { label } };
}

/** Counts the series that are 1, and puts the number of all series into the label `total`. It is green if they agree. */
export function howManyOf(source: string, series: string): Variant {
  return {
    source,
    query: `scalar(sum(${series}))\n  * count_values("total", count(${series}))`,
    keys: { colorExpr: 'result == 0 ? "red" : result < double(labels.total) ? "orange" : "green"' },
  };
}
