import { escapeMarkup } from '../../lib/text.ts';
import { clustersOf } from '../natural-width.ts';
import { pixel } from '../plot.ts';
import { FONT_SIZE, textWidth } from '../svg-text.ts';
import { isMissingFromPngFont } from './font.ts';

/** A question mark in a diamond. */
const STAND_IN = '\ufffd';
const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&#39;': "'" };

export function replaceMissing(text: string): string {
  // Composed first, because the font has more accented letters than separate accents.
  const clusters = clustersOf(text.normalize());
  return clusters.map((cluster) => (isMissingFromPngFont(cluster) ? STAND_IN : cluster)).join('');
}

/** Replaces each character that the PNG font lacks in a graph's SVG. resvg would draw nothing for it. */
export function withStandIns(svg: string): string {
  return svg.replace(/<text ([^>]*)>([^<]*)/g, (element, attributes: string, content: string) => {
    if (!isMissingFromPngFont(content)) return element;
    const text = content.replace(/&#?\w+;/g, (entity) => ENTITIES[entity] ?? entity);
    const replaced = replaceMissing(text);
    const fontSize = Number(/ font-size="([\d.]+)"/.exec(attributes)?.[1] ?? FONT_SIZE);
    const room = textWidth(text, fontSize);
    // A stand-in is wider than most letters, so the line may have to be squeezed into the room that the layout gave it.
    const isTooWide = textWidth(replaced, fontSize) > room;
    const squeeze = isTooWide ? ` textLength="${pixel(room)}" lengthAdjust="spacingAndGlyphs"` : '';
    return `<text ${attributes}${squeeze}>${escapeMarkup(replaced)}`;
  });
}
