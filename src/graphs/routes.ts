import { Hono } from 'hono/tiny';
import * as z from 'zod';
import type { Entry } from '../badges/config.ts';
import { memberName, requireFound } from '../badges/family.ts';
import { requireFormat } from '../badges/publication.ts';
import { choiceParameter } from '../lib/parameters.ts';
import { type AppEnv, parseQuery } from '../server/context.ts';
import type { Graph } from './config.ts';
import { graphResponse, historyResponse } from './respond.ts';

interface Options {
  graphs: ReadonlyMap<string, Graph>;
  entryGraphs: ReadonlyMap<string, Graph>;
  entries: ReadonlyMap<string, Entry>;
}

const formatParameters = z.object({ format: choiceParameter(['svg', 'png', 'json']).default('svg') });

/** /graphs/ID, for an item of `graphs`, or else for an entry that publishes its history. */
export function graphRoutes({ graphs, entryGraphs, entries }: Options): Hono<AppEnv> {
  return new Hono<AppEnv>().get('/graphs/:name/:member?', (c) => {
    const { name, member } = c.req.param();
    const { format } = parseQuery(c, formatParameters);
    const configured = member === undefined ? graphs.get(name) : undefined;
    const entry = configured ? undefined : entries.get(name);
    c.set('subject', {
      kind: format === 'json' ? 'data' : 'image',
      label: memberName(name, member),
      style: entry?.style.style,
      metric: (configured ?? entry)?.name ?? 'unknown',
      format: 'graph',
      maxAge: entry?.maxAge,
    });

    const graph = requireFound(configured ?? entryGraphs.get(name), member);
    requireFormat(graph.publication, 'graph');
    return format === 'json' ? historyResponse(c, graph, 'id') : graphResponse(c, graph, format);
  });
}
