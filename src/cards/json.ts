import type { Card } from './items.ts';
import type { CardContent } from './tiles.ts';

/** What the card's tiles say, for a dashboard widget. `title` is the id where the card has no heading. */
export function cardJson({ name, title = name }: Card, { tiles }: CardContent): string {
  const items = tiles.map(({ name: item, data: { label, message, color, result } }) => [
    item,
    { title: label, value: message, color, result: Number.isFinite(result) ? result : undefined },
  ]);
  return JSON.stringify({ id: name, title, items: Object.fromEntries(items) });
}
