import type { Diagnostics } from '../config-fields/diagnostics.ts';
import { lintPngText } from '../drawing/png/font.ts';
import { groupBy } from '../lib/group-by.ts';
import { plural } from '../lib/text.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { Tile } from '../publishing/badges.ts';
import type { LiveReport, Warn } from '../publishing/published.ts';
import type { Card } from './items.ts';
import { MAX_TILES, TABLE_SIZE } from './schema.ts';
import { type Column, queryColumns } from './table.ts';
import { queryCard } from './tiles.ts';

const HOW_TO_MATCH =
  'a row needs the same name in each column, so make their each labels agree, as label_replace(…, "host", "$1", "instance", "([^:]+).*") does by cutting off a port';

/** A column that shares no member with any other makes a table that is half dashes. */
function warnOfStrayColumns(columns: Column[], warn: Warn): void {
  const filled = columns.flatMap(({ written, members }) => (members?.names.length ? [{ written, ...members }] : []));
  const stray = filled.findLast((one) => filled.every((other) => other === one || !one.names.some(other.has)));
  const other = filled.find((one) => one !== stray);
  if (!stray || !other) return;
  const [own, others] = [stray, other].map(({ written, names }) => `${written} has ${JSON.stringify(names[0])}`);
  warn(`the column ${stray.written} shares no member with the others: ${own}, and ${others}; ${HOW_TO_MATCH}`);
}

function warnOfNamesakes(tiles: Tile[], warn: Warn): void {
  const working = tiles.filter(({ failure }) => !failure);
  for (const [title, { length }] of groupBy(working, ({ data }) => data.label)) {
    if (length > 1)
      warn(`${length} tiles are titled ${JSON.stringify(title)}; a family's title can be a template over labels`);
  }
}

export async function checkCard(card: Card, queries: QueryContext, warn: Warn): Promise<LiveReport> {
  // An entry's own check reports its mistakes.
  const ignore = (): void => {};
  const makeContent = await queryCard(card, queries, ignore);
  const { tiles, omitted, table } = await makeContent();
  for (const { failure } of tiles) {
    if (failure) warn(`the ${table ? 'column' : 'tile'} of ${failure.item} says "${failure.error.phrase}"`);
  }
  if (omitted > 0) {
    const limit = table
      ? `a table holds ${TABLE_SIZE.rows} rows; narrow its queries`
      : `a card holds ${MAX_TILES} tiles; name the members that you want`;
    warn(`${plural(omitted, table ? 'row' : 'member')} left out, since ${limit}`);
  }
  if (!table) warnOfNamesakes(tiles, warn);
  else if (card.items[0]?.column) warnOfStrayColumns(await queryColumns(card, queries, ignore), warn);
  return {
    summary: table
      ? `${plural(table.rows.length, 'row')}, ${plural(table.columns.length, 'column')}`
      : plural(tiles.length, 'tile'),
    details: card.hiddenNames.map((name) => `not in the gallery, because ${name} is hidden`),
  };
}

/** Warns where a card's own text has characters that a PNG cannot draw. */
export function lintCardText({ title = '', path, items }: Card, diagnostics: Diagnostics): void {
  lintPngText([title, ...items.map(({ ownText }) => ownText)].join(' '), path, diagnostics);
}
