import type { Next } from 'hono';
import { Hono } from 'hono/tiny';
import * as z from 'zod';
import type { Entry } from '../badges/entry.ts';
import { logMistakes } from '../badges/routes.ts';
import { THEME_NAMES } from '../drawing/themes.ts';
import { AppError, toAppError } from '../lib/errors.ts';
import { type AppContext, type AppEnv, MEDIA, parseQuery } from '../server/context.ts';
import { splitEnding } from '../server/endings.ts';
import type { WarnThrottled } from '../server/logger.ts';
import { choiceParameter, parameter } from '../server/parameters.ts';
import { reclaimMemory } from '../v8-tuning.ts';
import type { Card } from './config.ts';
import { MAX_COLUMNS } from './schema.ts';
import { queryCard, type Tile } from './tiles.ts';

interface Options {
  cards: ReadonlyMap<string, Card>;
  entries: ReadonlyMap<string, Entry>;
}

const FORMATS = ['svg', 'png'] as const;

const cardParameters = z.object({
  format: choiceParameter(FORMATS),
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

/** Lets the later routes answer. Gives false, with their answer taken back, if they say Not Found. */
async function isAnsweredLater(c: AppContext, next: Next): Promise<boolean> {
  await next();
  if (!c.error || toAppError(c.error).code !== 'not_found') return true;
  c.error = undefined;
  c.res = undefined;
  return false;
}

/** /cards/ID, if the config has cards. `format` wins over a file ending. */
export function cardRoutes(
  { cards, entries }: Options,
  { warnThrottled }: { warnThrottled: WarnThrottled },
): Hono<AppEnv> {
  const routes = new Hono<AppEnv>();
  if (cards.size === 0) return routes;

  async function serveCard(c: AppContext, name: string, ending: string | undefined): Promise<Response> {
    const card = cards.get(name);
    const { format = ending, theme, columns } = parseQuery(c, cardParameters);
    c.set('subject', {
      kind: 'image',
      label: name,
      metric: card?.name ?? 'unknown',
      format: 'card',
      maxAge: card?.maxAge,
    });
    if (!card) throw new AppError('not_found');

    const content = await queryCard(card, c.get('queries'), (entry) => logMistakes(entry, warnThrottled));
    reportFailures(c, content.tiles, warnThrottled);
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

  const hasFamilyNamedCards = entries.get('cards')?.each !== undefined;
  return routes.get('/cards/:name', async (c, next) => {
    const { name, ending } = splitEnding(c.req.param('name'), FORMATS, (id) => cards.has(id));
    if (!hasFamilyNamedCards) return serveCard(c, name, ending);
    // That family has its members here. A card gets only a path that none of them has.
    if (!cards.has(name)) return next();
    if (!(await isAnsweredLater(c, next))) c.res = await serveCard(c, name, ending);
  });
}
