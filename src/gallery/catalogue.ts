import type { Entry } from '../badges/entry.ts';
import { AppError } from '../lib/errors.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { InstantResult } from '../prometheus/series.ts';
import { listStatusBadges } from '../status/badge-paths.ts';
import { cardItem, entryList, familyList, graphItem, type Item, type ItemList, listOf, statusItem } from './items.ts';
import type { Selection } from './selection.ts';

export interface Listing {
  lists: ItemList[];
  /** What Prometheus did not list in time, such as "the members of disk". */
  missing: string[];
}

/** Everything in one config's gallery. What can be worked out once, for the config or for a result, is kept. */
export class Catalogue {
  private readonly cards: ItemList;
  private readonly graphs: ItemList;
  private readonly singles = new Map<Entry, ItemList>();
  /** Each list lives as long as the result that it was made from. */
  private readonly families = new Map<Entry, WeakMap<InstantResult, ItemList>>();

  constructor(private readonly selection: Selection) {
    this.cards = listOf('card', selection.cards.map(cardItem));
    this.graphs = listOf('graph', selection.graphs.map(graphItem));
    for (const entry of selection.entries) {
      if (entry.each === undefined) this.singles.set(entry, entryList(entry));
      else this.families.set(entry, new WeakMap());
    }
  }

  async list(queries: QueryContext): Promise<Listing> {
    const [members, status] = await Promise.all([this.listFamilies(queries), this.listStatus(queries)]);
    const badges = this.selection.entries.flatMap((entry) => this.singles.get(entry) ?? members.get(entry) ?? []);
    const missing = [...this.families.keys()]
      .filter((entry) => !members.has(entry))
      .map(({ name }) => `the members of ${name}`);
    if (!status) missing.push('the services');
    return { lists: [this.cards, ...badges, this.graphs, listOf('status badge', status ?? [])], missing };
  }

  private async listFamilies(queries: QueryContext): Promise<Map<Entry, ItemList>> {
    const lists = new Map<Entry, ItemList>();
    const lookups = [...this.families].map(async ([entry, known]) => {
      const result = await queries.tryQuery(entry.query);
      if (!result) return;
      const list = known.get(result) ?? familyList(entry, result.samples);
      known.set(result, list);
      lists.set(entry, list);
    });
    await Promise.all(lookups);
    return lists;
  }

  private async listStatus(queries: QueryContext): Promise<Item[] | undefined> {
    const { status } = this.selection;
    if (!status) return [];
    try {
      return (await listStatusBadges(status, queries)).map(statusItem);
    } catch (error) {
      if (!(error instanceof AppError)) throw error;
      queries.markIncomplete();
      return undefined;
    }
  }
}
