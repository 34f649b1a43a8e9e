import { Hono } from 'hono/tiny';
import { DEEPER_PATH, imageNotFound, notFound } from '../badges/badge-route.ts';
import { imageRoute } from '../badges/image-route.ts';
import { logMistakes } from '../badges/routes.ts';
import { type ClassicConfig, classicEntryRoute } from '../classic/routes.ts';
import { THEME_NAMES } from '../drawing/themes.ts';
import { AppError, toAppError } from '../lib/errors.ts';
import type { Tile } from '../publishing/badges.ts';
import { PHONE_COLUMNS } from '../publishing/gallery-items.ts';
import type { Published } from '../publishing/published.ts';
import { type AppEnv, answerOf, type RouteContext } from '../server/context.ts';
import { choiceParameter, parameter, priorityOf } from '../server/parameters.ts';
import { handlerFor, type RouteHandler } from '../server/route.ts';
import type { WarnThrottled } from '../server/telemetry/logger.ts';
import type { CardConfig } from './config.ts';
import { type Card, resolveCards } from './items.ts';
import { MAX_COLUMNS } from './schema.ts';
import { type CardContent, cardJson, queryCard } from './tiles.ts';

interface Options extends ClassicConfig {
  cards: ReadonlyMap<string, CardConfig>;
}

const LOOK_PARAMETERS = {
  theme: choiceParameter(THEME_NAMES),
  columns: parameter((text) => (/^[1-9]\d*$/.test(text) ? Math.min(Number(text), MAX_COLUMNS) : undefined)),
};
const OFFERED = { theme: THEME_NAMES, columns: [PHONE_COLUMNS] };

/** The card is still an answer, so the error handler does not see these. `export` must, to keep the previous file. */
function reportFailures(tiles: Tile[], { queries, onError }: RouteContext, warnThrottled: WarnThrottled): void {
  for (const { item, error } of tiles.flatMap(({ failure }) => failure ?? [])) {
    const { code, phrase, detail } = error;
    queries.markIncomplete();
    onError(new AppError(code, `the tile of ${item}`, phrase));
    // A failed query was logged when it failed.
    if (code === 'expression_error' || code === 'internal_error')
      warnThrottled(phrase, { entry: item, reason: code, detail });
  }
}

function cardRoute(cards: ReadonlyMap<string, Card>, warnThrottled: WarnThrottled): RouteHandler {
  return imageRoute({
    parameters: LOOK_PARAMETERS,
    dataFormats: ['json'],
    read: ({ params, query }, dataFormat) => ({ id: params.id as string, look: dataFormat ? undefined : query }),
    exists: ({ id }) => cards.has(id),
    describe({ id, look = {} }) {
      const { name: item, maxAge } = cards.get(id) ?? {};
      const priority = priorityOf(look, OFFERED);
      return { item, showsOtherItems: true, label: id, metric: item ?? 'unknown', format: 'card', maxAge, priority };
    },
    async serve({ id, look }, context) {
      const card = cards.get(id) ?? notFound();
      const makeContent = await queryCard(card, context.queries, (entry, detail) =>
        logMistakes(entry, warnThrottled)(detail),
      );
      async function checkedContent(): Promise<CardContent> {
        const content = await makeContent();
        reportFailures(content.tiles, context, warnThrottled);
        return content;
      }
      if (!look) return answerOf('json', cardJson(card, await checkedContent()));

      const { theme = card.theme, columns = card.columns } = look;
      // The renderer is loaded when it is first needed, since many configs have no card.
      const { renderCard } = await import('./render/card.ts');
      return {
        draw: async (isForPng) =>
          renderCard(await checkedContent(), { name: id, title: card.title, theme, columns, isForPng }),
      };
    },
  });
}

/** A family that is named `cards` has its members at the cards' URLs. A card gets only a path that no member has. */
function memberOrCard(memberRoute: RouteHandler, ownRoute: RouteHandler): RouteHandler {
  return handlerFor((c, clients) => {
    const [member, card] = [memberRoute.parse(c, clients), ownRoute.parse(c, clients)];
    if (card.subject.item === undefined) return member;
    return {
      ...member,
      key: `${member.key} ${card.key}`,
      subject: { ...member.subject, showsOtherItems: true },
      async serve(context) {
        try {
          return await member.serve(context);
        } catch (error) {
          if (toAppError(error).code !== 'not_found') throw error;
        }
        context.subject = card.subject;
        return card.serve(context);
      },
    };
  });
}

/** /cards/ID, if the config has cards. */
export function cardRoutes(
  config: Options,
  { warnThrottled }: { warnThrottled: WarnThrottled },
  published: () => Published[],
): Hono<AppEnv> {
  const routes = new Hono<AppEnv>();
  const cards = new Map(resolveCards(config.cards, published).map((card) => [card.name, card]));
  if (cards.size === 0) return routes;
  const card = cardRoute(cards, warnThrottled);
  if (config.entries.get('cards')?.each === undefined) {
    return routes.get('/cards/:id', card).get(`/cards/${DEEPER_PATH}`, imageNotFound);
  }
  const member = classicEntryRoute(config, warnThrottled, ({ params }) => ({ name: 'cards', member: params.id }));
  return routes.get('/cards/:id', memberOrCard(member, card));
}
