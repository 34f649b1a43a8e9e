import type { Diagnostics } from '../config-fields/diagnostics.ts';
import { lintPngText } from '../drawing/png/lint.ts';
import type { Card, CardItem } from './config.ts';

/** What the config itself puts on an item's tile. */
function ownText(item: CardItem): string {
  if ('status' in item) return '';
  const { name, title, each, valueFormat } = item.entry;
  const overrides = valueFormat.ranges.map(({ valueOverride }) => valueOverride);
  const heading = title ?? (each === undefined ? name : item.member);
  return [heading, valueFormat.prefix, valueFormat.suffix, valueFormat.noData, ...overrides].join(' ');
}

/** Warns where a card's own text has characters that a PNG cannot draw. */
export function lintCardText({ title = '', path, items }: Card, diagnostics: Diagnostics): void {
  lintPngText([title, ...items.map(ownText)].join(' '), path, diagnostics);
}
