import { isDrawable, sparklineShape } from '../drawing/sparkline.ts';
import type { Summary } from '../prometheus/summary.ts';
import type { Style } from './style.ts';

const LINE_WIDTH = 44;
/** In pixels: the line starts `overlap` inside the badge's old edge, with `margin` after it and `inset` above and below. */
const METRICS: Record<Style, { margin: number; overlap: number; inset: number }> = {
  flat: { margin: 6, overlap: 0, inset: 4.5 },
  'flat-square': { margin: 6, overlap: 0, inset: 4.5 },
  plastic: { margin: 6, overlap: 0, inset: 4 },
  'for-the-badge': { margin: 11, overlap: 4, inset: 7 },
  social: { margin: 6, overlap: 0, inset: 5 },
};

function attribute(tag: string, name: string): number {
  return Number(new RegExp(` ${name}="([\\d.]+)"`).exec(tag)?.[1] ?? 0);
}

/** Stretches the picture, and every rectangle that reaches its right edge: the value's side, the sheen and the clip. */
function widen(badge: string, width: number, extra: number): string {
  return badge.replace(/<(svg|rect) [^>]*>/g, (tag) => {
    const own = attribute(tag, 'width');
    return attribute(tag, 'x') + own >= width - 1 ? tag.replace(/ width="[\d.]+"/, ` width="${own + extra}"`) : tag;
  });
}

/** Draws the trend to the right of the value, in a badge that badge-maker has drawn. */
export function addSparkline(badge: string, trend: Summary, style: Style, ink: string): string {
  if (!isDrawable(trend)) return badge;
  const { margin, overlap, inset } = METRICS[style];
  const width = attribute(badge, 'width');
  const height = attribute(badge, 'height');
  const left = width - overlap;
  const box = { left, right: left + LINE_WIDTH, top: inset, bottom: height - inset };
  const { line, shade, endX, endY } = sparklineShape(trend, box, box.bottom + 1.5);
  const drawing =
    `<g aria-hidden="true" fill="${ink}"><path d="${shade}" fill-opacity=".22"/>` +
    `<path d="${line}" fill="none" stroke="${ink}" stroke-width="1.2" stroke-linecap="round" stroke-linejoin="round"/>` +
    `<circle cx="${endX}" cy="${endY}" r="1.6"/></g>`;
  return `${widen(badge, width, LINE_WIDTH + margin - overlap).slice(0, -'</svg>'.length)}${drawing}</svg>`;
}
