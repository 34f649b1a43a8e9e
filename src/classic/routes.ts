import { Hono } from 'hono/tiny';
import {
  badgeImage,
  badgeJson,
  badgeSubject,
  notFound,
  OVERRIDE_PARAMETERS,
  type Overrides,
  overridesIn,
} from '../badges/badge-route.ts';
import type { Entry } from '../badges/config.ts';
import type { EntryMember } from '../badges/entry-badge.ts';
import { askedMember, ownSeries } from '../badges/family.ts';
import { answerWithImage } from '../badges/image-route.ts';
import { rawJson } from '../badges/json.ts';
import { type AskedEntry, entrySubject, queryInFormat, requireEntry } from '../badges/routes.ts';
import type { Format } from '../badges/visibility.ts';
import type { Graph } from '../graphs/config.ts';
import { CHART_PARAMETERS, type ChartLook } from '../graphs/parameters.ts';
import { chartImage, historyAnswer } from '../graphs/respond.ts';
import { WINDOW_PARAMETERS, type WindowParameters } from '../graphs/window.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import { type Answer, type AppEnv, answerOf, type RouteContext, type Subject } from '../server/context.ts';
import { choiceParameter, priorityOf, textParameter } from '../server/parameters.ts';
import { type ParsedQuery, type RouteHandler, type RouteUrl, route, unknownSubject } from '../server/route.ts';
import type { WarnThrottled } from '../server/telemetry/logger.ts';

export interface ClassicConfig {
  entries: ReadonlyMap<string, Entry>;
  entryGraphs: ReadonlyMap<string, Graph>;
}

const PARAMETERS = {
  format: choiceParameter(['raw', 'badge', 'svg', 'history', 'chart']),
  metric: textParameter,
  member: textParameter,
  ...OVERRIDE_PARAMETERS,
  ...WINDOW_PARAMETERS,
  ...CHART_PARAMETERS,
};

type ClassicUrl = RouteUrl<ParsedQuery<typeof PARAMETERS>>;

/** Each of the last three is empty unless the format takes it. */
interface Asked extends AskedEntry {
  format: Exclude<Format, 'details' | 'graph'>;
  overrides: Overrides;
  window: WindowParameters;
  look: ChartLook;
}

/** An unknown format is shields.io's JSON. */
function formatIn({ format }: Pick<ClassicUrl['query'], 'format'>): Asked['format'] {
  return format === 'svg' ? 'badge' : (format ?? 'shields');
}

async function rawAnswer({ entry, member }: EntryMember, queries: QueryContext): Promise<Answer> {
  const { result } = await queries.querySnapshot(entry.query);
  return answerOf('json', rawJson({ ...result, samples: ownSeries(entry, result.samples, member) }, entry.visibility));
}

/** An entry in kromgo's first formats. `find` says which entry and member a URL names. */
export function classicEntryRoute(
  { entries, entryGraphs }: ClassicConfig,
  warnThrottled: WarnThrottled,
  find: (url: ClassicUrl) => AskedEntry,
): RouteHandler {
  function read(url: ClassicUrl): Asked {
    const { last, step, start, end, width, height, stroke, legend, color } = url.query;
    const format = formatIn(url.query);
    return {
      ...find(url),
      format,
      overrides: overridesIn(url.query, format),
      window: format === 'history' || format === 'chart' ? { last, step, start, end } : {},
      look: format === 'chart' ? { width, height, stroke, legend, color } : {},
    };
  }

  function describe(asked: Asked): Subject {
    const own = { ...entrySubject(entries, asked), priority: priorityOf({ ...asked.window, ...asked.look }) };
    const mayBePage = own.item === undefined && asked.format === 'shields';
    return badgeSubject({ ...own, mayBePage }, asked.format, asked.overrides);
  }

  async function serve(asked: Asked, context: RouteContext): Promise<Answer> {
    const { format } = asked;
    const which = requireEntry(entries, asked, format);
    if (format === 'raw') return rawAnswer(which, context.queries);
    if (format === 'history' || format === 'chart') {
      const graph = entryGraphs.get(asked.name) as Graph;
      if (format === 'history') return historyAnswer(graph, asked, 'metric', context);
      return answerWithImage(await chartImage(graph, asked, asked.look, context), 'svg', context);
    }
    const badge = await queryInFormat(which, format, context.queries, warnThrottled);
    if (format === 'shields') return badgeJson(badge, format);
    return answerWithImage(badgeImage(badge, asked.overrides), 'svg', context);
  }

  return route({ parameters: PARAMETERS, read, describe, serve });
}

const unknownPath = route({
  parameters: { format: PARAMETERS.format },
  read: ({ path, query }) => ({ path, format: formatIn(query) }),
  describe: ({ path, format }) => ({
    ...unknownSubject(path, format === 'badge' || format === 'chart' ? 'image' : 'data'),
    mayBePage: format === 'shields',
  }),
  serve: notFound,
});

/** The URLs of kromgo before 0.12: /NAME and /query?metric=NAME. Any other path is Not Found, in the format asked for. */
export function classicRoutes(
  config: ClassicConfig,
  { warnThrottled }: { warnThrottled: WarnThrottled },
): Hono<AppEnv> {
  const entryRoute = (nameIn: (url: ClassicUrl) => string | undefined): RouteHandler =>
    classicEntryRoute(config, warnThrottled, (url) => {
      const name = nameIn(url) ?? '';
      return { name, member: askedMember(url, config.entries.get(name)) };
    });
  const byQuery = entryRoute(({ query }) => query.metric);
  const byPath = entryRoute(({ params }) => params.name);

  const routes = new Hono<AppEnv>();
  if (!config.entries.has('query')) routes.get('/query', byQuery);
  return routes.get('/:name/:member?', byPath).get('*', unknownPath);
}
