import { fileNames } from '../lib/files.ts';
import { pathSegment } from '../lib/url.ts';
import type { ExportGroup } from '../server/commands.ts';
import type { Graph } from './config.ts';

export function graphExports(graphs: ReadonlyMap<string, Graph>): ExportGroup[] {
  return [...fileNames(graphs.keys())].map(([name, file]) => ({
    name: `graphs/${name}`,
    list: () => [{ file: `graphs/${file}.svg`, url: `/graphs/${pathSegment(name)}` }],
  }));
}
