import { Hono } from 'hono/tiny';
import * as z from 'zod';
import type { Entry } from '../badges/entry.ts';
import { memberName, membersOf, requireFound } from '../badges/family.ts';
import { requireFormat } from '../badges/publication.ts';
import { type AppEnv, parseQuery } from '../server/context.ts';
import { splitEnding } from '../server/endings.ts';
import { choiceParameter } from '../server/parameters.ts';
import type { Graph } from './config.ts';
import { graphParameters, overrideOptions } from './parameters.ts';
import { graphData, graphResponse, historyResponse, queryWindow } from './respond.ts';

interface Options {
  graphs: ReadonlyMap<string, Graph>;
  entryGraphs: ReadonlyMap<string, Graph>;
  entries: ReadonlyMap<string, Entry>;
  timezone: string;
}

const ENDINGS = ['svg', 'png'] as const;

const formatParameters = z.object({ format: choiceParameter([...ENDINGS, 'json']) });

/** /graphs/ID, for an item of `graphs`, or else for an entry that publishes its history. `format` wins over a file ending. */
export function graphRoutes({ graphs, entryGraphs, entries, timezone }: Options): Hono<AppEnv> {
  function isSingle(name: string): boolean {
    const graph = graphs.get(name) ?? entryGraphs.get(name);
    return graph !== undefined && graph.each === undefined;
  }

  return new Hono<AppEnv>().get('/graphs/:name/:member?', async (c) => {
    const { name: segment, member } = c.req.param();
    const { name, ending } = splitEnding(segment, member === undefined ? ENDINGS : [], isSingle);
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
    const options = format === 'json' ? graph.options : overrideOptions(graph.options, parseQuery(c, graphParameters));
    const result = await queryWindow(c, graph);
    const isMember = (value: string): boolean => membersOf(result.series, graph.each as string).has(value);
    const ownMember = member === undefined ? undefined : splitEnding(member, ENDINGS, isMember);
    const data = graphData(graph, result, ownMember?.name);
    if (format === 'json') return historyResponse(c, data, 'id');
    return graphResponse(c, data, { ...options, timeZone: timezone }, format ?? ownMember?.ending ?? ending ?? 'svg');
  });
}
