import { groupBy } from '../lib/group-by.ts';
import { plural } from '../lib/text.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { LiveCheck, LiveReport } from '../server/commands.ts';
import type { Card } from './config.ts';
import { MAX_TILES } from './schema.ts';
import { queryCard } from './tiles.ts';

async function checkCard(card: Card, queries: QueryContext, warn: (message: string) => void): Promise<LiveReport> {
  // An entry's own check reports its mistakes.
  const { tiles, omitted } = await queryCard(card, queries, () => () => {});
  for (const { failure } of tiles) {
    if (failure) warn(`the tile of ${failure.item} says "${failure.error.phrase}"`);
  }
  if (omitted > 0) {
    warn(
      `${plural(omitted, 'member')} left out, since a card holds ${MAX_TILES} tiles; name the members that you want`,
    );
  }
  const working = tiles.filter(({ failure }) => !failure);
  for (const [title, { length }] of groupBy(working, ({ data }) => data.label)) {
    if (length > 1)
      warn(`${length} tiles are titled ${JSON.stringify(title)}; a family's title can be a template over labels`);
  }
  return {
    summary: plural(tiles.length, 'tile'),
    details: card.isListed ? [] : ['not in the gallery, because something on it is hidden'],
  };
}

export function cardChecks(cards: ReadonlyMap<string, Card>): LiveCheck[] {
  return [...cards.values()].map((card) => ({
    name: `cards/${card.name}`,
    run: (queries, warn) => checkCard(card, queries, warn),
  }));
}
