import { fileNames } from '../lib/files.ts';
import { pathSegment } from '../lib/url.ts';
import type { ExportGroup } from '../server/commands.ts';
import type { Card } from './config.ts';

export function cardExports(cards: ReadonlyMap<string, Card>): ExportGroup[] {
  return [...fileNames(cards.keys())].map(([name, file]) => ({
    name: `cards/${name}`,
    list: () => [{ file: `cards/${file}.svg`, url: `/cards/${pathSegment(name)}` }],
  }));
}
