import { Hono } from 'hono/tiny';
import { DEEPER_PATH, imageNotFound } from '../badges/badge-route.ts';
import type { Entry } from '../badges/config.ts';
import { askedMember, isFound, memberName, requireFound } from '../badges/family.ts';
import { imageRoute } from '../badges/image-route.ts';
import { requireFormat } from '../badges/visibility.ts';
import { THEME_NAMES } from '../drawing/themes.ts';
import { PHONE_WIDTH } from '../publishing/gallery-items.ts';
import type { AppEnv } from '../server/context.ts';
import { priorityOf, textParameter } from '../server/parameters.ts';
import type { Graph } from './config.ts';
import { LOOK_PARAMETERS, type Look, overrideOptions } from './parameters.ts';
import { graphImage, historyAnswer } from './respond.ts';
import { OFFERED_LASTS, WINDOW_PARAMETERS, type WindowParameters } from './window.ts';

interface Options {
  graphs: ReadonlyMap<string, Graph>;
  entryGraphs: ReadonlyMap<string, Graph>;
  entries: ReadonlyMap<string, Entry>;
  timezone: string;
}

interface AskedGraph {
  name: string;
  member?: string;
  window: WindowParameters;
  /** Undefined where the points are asked for as JSON. */
  look?: Look;
}

const OFFERED = { theme: THEME_NAMES, width: [PHONE_WIDTH], last: OFFERED_LASTS };

/** /graphs/ID, for an item of `graphs`, or else for an entry that publishes its history. */
export function graphRoutes({ graphs, entryGraphs, entries, timezone }: Options): Hono<AppEnv> {
  const configuredGraph = ({ name, member }: AskedGraph): Graph | undefined =>
    member === undefined ? graphs.get(name) : undefined;
  const graphOf = (asked: AskedGraph): Graph | undefined => configuredGraph(asked) ?? entryGraphs.get(asked.name);

  const graphRoute = imageRoute({
    parameters: { member: textParameter, ...WINDOW_PARAMETERS, ...LOOK_PARAMETERS },
    dataFormats: ['json'],
    read(url, dataFormat): AskedGraph {
      const name = url.params.name as string;
      const { member: _, last, step, start, end, ...look } = url.query;
      const member = askedMember(url, entryGraphs.get(name));
      return { name, member, window: { last, step, start, end }, look: dataFormat ? undefined : look };
    },
    exists: (asked) => isFound(graphOf(asked), asked.member),
    describe(asked) {
      const configured = configuredGraph(asked);
      const entry = configured ? undefined : entries.get(asked.name);
      const item = (configured ?? entry)?.name;
      return {
        item,
        label: memberName(asked.name, asked.member),
        style: entry?.style.style,
        metric: item ?? 'unknown',
        format: 'graph',
        maxAge: entry?.maxAge,
        priority: priorityOf({ ...asked.window, ...asked.look }, OFFERED),
      };
    },
    serve(asked, context) {
      const graph = requireFound(graphOf(asked), asked.member);
      requireFormat(graph.visibility, 'graph');
      if (!asked.look) return historyAnswer(graph, asked, 'id', context);
      return graphImage(graph, asked, { ...overrideOptions(graph.options, asked.look), timeZone: timezone }, context);
    },
  });
  return new Hono<AppEnv>().get('/graphs/:name/:member?', graphRoute).get(`/graphs/${DEEPER_PATH}`, imageNotFound);
}
