import { Hono } from 'hono/tiny';
import * as z from 'zod';
import { DEEPER_PATH, imageNotFound } from '../badges/not-found.ts';
import { logMistakes } from '../badges/routes.ts';
import { type ClassicConfig, describeClassic, serveClassic } from '../classic/routes.ts';
import { THEME_NAMES } from '../drawing/themes.ts';
import { AppError, toAppError } from '../lib/errors.ts';
import type { Tile } from '../publishing/badges.ts';
import type { Published } from '../publishing/published.ts';
import { type AppContext, type AppEnv, MEDIA, parseQuery, type Subject } from '../server/context.ts';
import { type NameAndEnding, splitEnding } from '../server/endings.ts';
import { choiceParameter, parameter } from '../server/parameters.ts';
import { route } from '../server/route.ts';
import type { WarnThrottled } from '../server/telemetry/logger.ts';
import { reclaimMemory } from '../v8-tuning.ts';
import type { CardConfig } from './config.ts';
import { resolveCards } from './items.ts';
import { MAX_COLUMNS } from './schema.ts';
import { cardJson, queryCard } from './tiles.ts';

interface Options extends ClassicConfig {
  cards: ReadonlyMap<string, CardConfig>;
}

const ENDINGS = ['svg', 'png'] as const;

const cardParameters = z.object({
  format: choiceParameter([...ENDINGS, 'json']),
  theme: choiceParameter(THEME_NAMES),
  columns: parameter((text) => (/^[1-9]\d*$/.test(text) ? Math.min(Number(text), MAX_COLUMNS) : undefined)),
});

/** The card is still an answer, so the error handler does not see these. `export` must, to keep the previous file. */
function reportFailures(c: AppContext, tiles: Tile[], warnThrottled: WarnThrottled): void {
  for (const { item, error } of tiles.flatMap(({ failure }) => failure ?? [])) {
    const { code, phrase, detail } = error;
    c.env?.onError?.(new AppError(code, `the tile of ${item}`, phrase));
    // A failed query was logged when it failed.
    if (code === 'expression_error' || code === 'internal_error')
      warnThrottled(phrase, { entry: item, reason: code, detail });
  }
}

/** /cards/ID, if the config has cards. `format` wins over a file ending. */
export function cardRoutes(
  config: Options,
  { warnThrottled }: { warnThrottled: WarnThrottled },
  published: () => Published[],
): Hono<AppEnv> {
  const routes = new Hono<AppEnv>();
  const cards = new Map(resolveCards(config.cards, published).map((card) => [card.name, card]));
  if (cards.size === 0) return routes;

  function readPath(c: AppContext): NameAndEnding<(typeof ENDINGS)[number]> {
    return splitEnding(c.req.param('member') as string, ENDINGS, (id) => cards.has(id));
  }

  function describeCard(c: AppContext): Subject {
    const { name } = readPath(c);
    const card = cards.get(name);
    const kind = parseQuery(c, cardParameters).format === 'json' ? 'data' : 'image';
    return { kind, label: name, metric: card?.name ?? 'unknown', format: 'card', maxAge: card?.maxAge };
  }

  async function serveCard(c: AppContext): Promise<Response> {
    const { name, ending } = readPath(c);
    const card = cards.get(name);
    const { format = ending, theme, columns } = parseQuery(c, cardParameters);
    if (!card) throw new AppError('not_found');

    const content = await queryCard(card, c.get('queries'), (entry, detail) =>
      logMistakes(entry, warnThrottled)(detail),
    );
    reportFailures(c, content.tiles, warnThrottled);
    if (format === 'json') return c.body(cardJson(card, content), 200, { 'Content-Type': MEDIA.json });

    const isForPng = format === 'png';
    const options = { name, title: card.title, theme: theme ?? card.theme, columns: columns ?? card.columns, isForPng };
    // Each renderer is loaded when it is first asked for.
    const { layoutOf, renderCard } = await import('./render/card.ts');
    if (!isForPng) return c.body(renderCard(content, options), 200, { 'Content-Type': MEDIA.svg });

    const { renderPng } = await import('../drawing/png/render.ts');
    const { width, height } = layoutOf(content, options);
    const png = await renderPng(() => renderCard(content, options), width, height, reclaimMemory);
    return c.body(png, 200, { 'Content-Type': MEDIA.png });
  }

  /** A family named `cards` has its members here. A card gets only a path that none of them has. */
  async function serveMemberOrCard(c: AppContext): Promise<Response> {
    try {
      return await serveClassic(c, config, 'cards', warnThrottled);
    } catch (error) {
      if (toAppError(error).code !== 'not_found' || !cards.has(readPath(c).name)) throw error;
    }
    c.set('subject', describeCard(c));
    return serveCard(c);
  }

  // The parameter is named `member` for that family's sake.
  if (config.entries.get('cards')?.each !== undefined) {
    return routes.get(
      '/cards/:member',
      route((c) => describeClassic(c, config, 'cards'), serveMemberOrCard),
    );
  }
  return routes.get('/cards/:member', route(describeCard, serveCard)).get(`/cards/${DEEPER_PATH}`, imageNotFound);
}
