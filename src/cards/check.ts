import type { Diagnostics } from '../config-fields/diagnostics.ts';
import { lintPngText } from '../drawing/png/font.ts';
import { groupBy } from '../lib/group-by.ts';
import { plural } from '../lib/text.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { LiveReport, Warn } from '../publishing/published.ts';
import type { Card } from './items.ts';
import { MAX_TILES } from './schema.ts';
import { queryCard } from './tiles.ts';

export async function checkCard(card: Card, queries: QueryContext, warn: Warn): Promise<LiveReport> {
  // An entry's own check reports its mistakes.
  const { tiles, omitted } = await queryCard(card, queries, () => {});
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
    details: card.hiddenNames.map((name) => `not in the gallery, because ${name} is hidden`),
  };
}

/** Warns where a card's own text has characters that a PNG cannot draw. */
export function lintCardText({ title = '', path, items }: Card, diagnostics: Diagnostics): void {
  lintPngText([title, ...items.map(({ ownText }) => ownText)].join(' '), path, diagnostics);
}
