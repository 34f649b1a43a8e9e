// The shape of the catalogue's data.

/** Keys of an entry or a graph, as they are written in a config. */
export type Keys = Record<string, unknown>;

/** One way to get a recipe's value. */
export interface Variant {
  /** What must be scraped for it. */
  source: string;
  query: string;
  /** Makes it a special case, which is taken only where this PromQL gives data. */
  when?: string;
  /** In place of the recipe's keys of the same name. Undefined removes one. */
  keys?: Keys;
}

export interface Recipe {
  name: string;
  /** What the value means. It becomes the entry's comment. */
  about: string;
  keys: Keys & { title: string; icon: string };
  /** What someone who lacks it should install. Default: the source of the last variant. */
  needs?: string;
  /** The first that gives data is taken. */
  variants: Variant[];
  /** For a query that always gives a value: the recipe is skipped unless this PromQL gives data. */
  when?: string;
  /** The keys of a graph of the same query, over a day. */
  graph?: Keys;
  /** It stays off the card where this other recipe says the same. */
  repeats?: string;
}

/** A recipe, and the variant that is written. */
export interface Choice {
  recipe: Recipe;
  variant: Variant;
}

export function entryOf({ recipe, variant }: Choice): Keys {
  const { title, icon, label, ...rest }: Keys = { ...recipe.keys, ...variant.keys };
  return { name: recipe.name, title, icon, query: variant.query, label, ...rest, publicLabels: [] };
}

export function graphsOf(choices: readonly Choice[]): Keys[] {
  return choices
    .filter(({ recipe }) => recipe.graph)
    .map(({ recipe: { name, keys, graph }, variant: { query } }) => ({
      id: name,
      title: keys.title,
      query,
      last: '24h',
      fill: true,
      theme: 'auto',
      ...graph,
      publicLabels: [],
    }));
}
