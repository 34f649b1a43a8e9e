import { fileNames } from '../lib/files.ts';
import { pathSegment } from '../lib/url.ts';
import type { ExportGroup } from '../server/commands.ts';
import type { Card } from './config.ts';
import { queryCard } from './tiles.ts';

export function cardExports(cards: ReadonlyMap<string, Card>): ExportGroup[] {
  const names = fileNames(cards.keys());
  return [...cards.values()].map((card) => ({
    name: `cards/${card.name}`,
    async list(queries) {
      // Like a badge, a card with an error on it does not replace the file that has the value.
      const { tiles } = await queryCard(card, queries, () => () => {});
      const failure = tiles.find((tile) => tile.failure)?.failure;
      if (failure) throw new Error(`the tile of ${failure.item}: ${failure.error.message}`);
      return [{ file: `cards/${names.get(card.name)}.svg`, url: `/cards/${pathSegment(card.name)}` }];
    },
  }));
}
