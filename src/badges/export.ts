import { fileNames } from '../lib/files.ts';
import { pathSegment } from '../lib/url.ts';
import type { ExportFile, ExportGroup } from '../server/commands.ts';
import type { Entry } from './entry.ts';
import { membersOf } from './family.ts';
import { publishes } from './publication.ts';

function filesOf({ publication }: Entry, file: string, url: string): ExportFile[] {
  const files: ExportFile[] = [];
  if (publishes(publication, 'badge')) files.push({ file: `${file}.svg`, url });
  if (publishes(publication, 'shields')) files.push({ file: `${file}.json`, url: `${url}?format=shields` });
  return files;
}

export function badgeExports(entries: ReadonlyMap<string, Entry>): ExportGroup[] {
  const names = fileNames(entries.keys());
  return [...entries.values()].map((entry) => ({
    name: entry.name,
    async list(queries) {
      const file = `badges/${names.get(entry.name)}`;
      const url = `/badges/${pathSegment(entry.name)}`;
      const files = filesOf(entry, file, url);
      if (entry.each === undefined || files.length === 0) return files;
      const { samples } = await queries.query(entry.query);
      return [...fileNames(membersOf(samples, entry.each).keys())].flatMap(([member, memberFile]) =>
        filesOf(entry, `${file}/${memberFile}`, `${url}/${pathSegment(member)}`),
      );
    },
  }));
}
