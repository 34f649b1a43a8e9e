import { join } from 'node:path';
import { membersOf } from '../badges/family.ts';
import type { Catalog, Entry } from '../config/catalog.ts';
import { AppError, messageOf } from '../lib/errors.ts';
import { plural, printable } from '../lib/text.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import { parseWindow } from '../prometheus/window.ts';
import { slug } from '../status/naming.ts';
import { WINDOW_NAMES } from '../status/plan.ts';
import { type BadgeSource, badgeView } from '../views/badge.ts';
import { entrySource, iconAlone } from '../views/entry.ts';
import { graphView } from '../views/graph.ts';
import {
  askServices,
  type Fact,
  overallSource,
  type StatusCatalog,
  serviceSource,
  statusView,
} from '../views/status.ts';
import type { View } from '../views/view.ts';
import type { Invocation } from './arguments.ts';
import { fileNames, writeAtomically } from './export-files.ts';
import { connectOnce, printProblems, readSetup, requireCatalog } from './setup.ts';

type File = [path: string, view: View];

/** Files that come from the same queries. Some can be listed only once Prometheus has answered. */
interface Batch {
  name: string;
  list(inquiry: QueryContext): Promise<File[]> | File[];
}

const FACTS: Fact[] = [
  { kind: 'health' },
  { kind: 'cert' },
  ...WINDOW_NAMES.flatMap((window): Fact[] => [
    { kind: 'uptime', window },
    { kind: 'latency', window },
  ]),
];

function entryFiles(entry: Entry, path: string, member?: string): File[] {
  const source = entrySource(entry, member);
  const files: File[] = [];
  if (entry.formats.has('badge')) files.push([`${path}.svg`, badgeView(source, 'badge', iconAlone(entry))]);
  if (entry.formats.has('shields')) files.push([`${path}.json`, badgeView(source, 'shields')]);
  return files;
}

function entryBatch(entry: Entry, path: string): Batch {
  return {
    name: entry.name,
    async list(inquiry) {
      if (entry.each === undefined) return entryFiles(entry, path);
      const members = membersOf((await inquiry.need(entry.query)).samples, entry.each);
      return [...fileNames(members.keys())].flatMap(([member, file]) => entryFiles(entry, `${path}/${file}`, member));
    },
  };
}

async function statusBadgeFiles(catalog: StatusCatalog, inquiry: QueryContext, fact: Fact): Promise<File[]> {
  const services = (await askServices(catalog.status, inquiry))();
  const both = (path: string, source: BadgeSource): File[] => [
    [`status/${path}.svg`, badgeView(source, 'badge')],
    [`status/${path}.json`, badgeView(source, 'shields')],
  ];
  const factPath = 'window' in fact ? `${fact.kind}/${fact.window}` : fact.kind;
  const files = [...fileNames(services.map(({ id }) => id))].flatMap(([id, folder]) =>
    both(`${folder}/${factPath}`, serviceSource(catalog, id, fact)),
  );
  if (fact.kind !== 'health') return files;
  const groups = fileNames(services.map(({ group }) => slug(group)).filter(Boolean));
  return [
    ...files,
    ...both('health', overallSource(catalog)),
    ...[...groups].flatMap(([group, file]) => both(`health-${file}`, overallSource(catalog, group))),
  ];
}

function* batchesOf(catalog: Catalog): Generator<Batch> {
  const { entries, graphs, status } = catalog;
  const [entryNames, graphNames] = [fileNames(entries.keys()), fileNames(graphs.keys())];
  for (const entry of entries.values()) {
    if (entry.formats.has('badge') || entry.formats.has('shields'))
      yield entryBatch(entry, `badges/${entryNames.get(entry.name)}`);
  }
  for (const graph of graphs.values()) {
    const view = graphView({ graph, window: parseWindow({}, graph.maxDuration, Date.now()) }, graph.options);
    yield { name: `graphs/${graph.name}`, list: () => [[`graphs/${graphNames.get(graph.name)}.svg`, view]] };
  }
  if (!status) return;
  const site = { ...catalog, status };
  yield {
    name: 'status',
    list: () => [
      ['status/index.html', statusView(site, 'html')],
      ['status/index.json', statusView(site, 'json')],
    ],
  };
  for (const fact of FACTS)
    yield { name: `status ${Object.values(fact).join(' ')}`, list: (inquiry) => statusBadgeFiles(site, inquiry, fact) };
}

export async function exportFiles(invocation: Invocation): Promise<number> {
  const setup = readSetup(invocation);
  const { catalog, warnings } = await requireCatalog(setup);
  printProblems(setup.options.file, warnings);
  const inquire = connectOnce(catalog, setup.settings);
  const folder = invocation.out as string;
  let [written, failed] = [0, 0];

  for (const { name, list } of batchesOf(catalog)) {
    const inquiry = inquire((detail) => console.error(printable(`${name}: ${detail}`)));
    const report = (what: string, error: unknown): void => {
      failed++;
      console.error(printable(`${what}: ${messageOf(error)}`));
    };
    try {
      for (const [path, view] of await list(inquiry)) {
        const draw = await view.prepare(inquiry);
        // A badge may lose its trend, but a page without its history should not replace one that has it.
        if (inquiry.isIncomplete && path.startsWith('status/'))
          throw new AppError('unavailable', 'Prometheus did not give the history');
        try {
          writeAtomically(join(folder, path), await draw());
          written++;
        } catch (error) {
          report(path, error);
        }
      }
    } catch (error) {
      report(name, error);
    }
  }
  console.log(
    `wrote ${plural(written, 'file')} to ${folder}${failed > 0 ? `; ${failed} failed, and any previous files for those stay` : ''}`,
  );
  return failed > 0 ? 1 : 0;
}
