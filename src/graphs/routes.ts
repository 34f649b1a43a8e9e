import { Hono } from 'hono/tiny';
import * as z from 'zod';
import type { Entry, FamilyLabels } from '../badges/config.ts';
import { askedMember, memberName, membersOf, requireFound } from '../badges/family.ts';
import { DEEPER_PATH, imageNotFound } from '../badges/not-found.ts';
import { requireFormat } from '../badges/visibility.ts';
import { type AppContext, type AppEnv, parseQuery, type Subject } from '../server/context.ts';
import { type NameAndEnding, splitEnding } from '../server/endings.ts';
import { choiceParameter } from '../server/parameters.ts';
import { route } from '../server/route.ts';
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

/** What a URL asks for. It names an item of `graphs`, or an entry, or neither. */
interface GraphUrl extends NameAndEnding<(typeof ENDINGS)[number]>, z.output<typeof formatParameters> {
  member?: string;
  configured?: Graph;
  entry?: Entry;
}

/** /graphs/ID, for an item of `graphs`, or else for an entry that publishes its history. `format` wins over a file ending. */
export function graphRoutes({ graphs, entryGraphs, entries, timezone }: Options): Hono<AppEnv> {
  function readUrl(c: AppContext): GraphUrl {
    const hasMemberInPath = c.req.param('member') !== undefined;
    const isWhole = (name: string): boolean => {
      const graph = graphs.get(name) ?? entryGraphs.get(name);
      return graph !== undefined && (graph.each === undefined || Boolean(c.req.query('member')));
    };
    const { name, ending } = splitEnding(c.req.param('name') as string, hasMemberInPath ? [] : ENDINGS, isWhole);
    const member = askedMember(c, entryGraphs.get(name));
    const configured = member === undefined ? graphs.get(name) : undefined;
    const { format } = parseQuery(c, formatParameters);
    return { name, ending, member, format, configured, entry: configured ? undefined : entries.get(name) };
  }

  function describe(c: AppContext): Subject {
    const { name, member, format, configured, entry } = readUrl(c);
    return {
      kind: format === 'json' ? 'data' : 'image',
      label: memberName(name, member),
      style: entry?.style.style,
      metric: (configured ?? entry)?.name ?? 'unknown',
      format: 'graph',
      maxAge: entry?.maxAge,
    };
  }

  async function serve(c: AppContext): Promise<Response> {
    const { name, ending, member, format, configured } = readUrl(c);
    const graph = requireFound(configured ?? entryGraphs.get(name), member);
    requireFormat(graph.visibility, 'graph');
    const options = format === 'json' ? graph.options : overrideOptions(graph.options, parseQuery(c, graphParameters));
    const result = await queryWindow(c, graph);
    const isMember = (value: string): boolean => membersOf(result.series, graph.each as FamilyLabels).has(value);
    const segment = c.req.param('member');
    const inPath = segment === undefined ? undefined : splitEnding(segment, ENDINGS, isMember);
    const data = graphData(graph, result, inPath?.name ?? member);
    if (format === 'json') return historyResponse(c, data, 'id');
    return graphResponse(c, data, { ...options, timeZone: timezone }, format ?? inPath?.ending ?? ending ?? 'svg');
  }

  return new Hono<AppEnv>()
    .get('/graphs/:name/:member?', route(describe, serve))
    .get(`/graphs/${DEEPER_PATH}`, imageNotFound);
}
