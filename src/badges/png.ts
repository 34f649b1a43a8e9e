// A badge as a PNG, for mail and chat, which do not show SVG. This file is loaded when one is first asked for.

import type { Trend } from '../drawing/plot.ts';
import { drawPng } from '../drawing/png/render.ts';
import { replaceMissing } from '../drawing/png/stand-ins.ts';
import { svgDocument } from '../drawing/svg-text.ts';
import { BoundedQueue } from '../lib/bounded-queue.ts';
import type { BadgeData } from '../publishing/badges.ts';
import { expectGarbage } from '../v8-tuning.ts';
import { oneLine, renderBadge } from './render.ts';
import type { BadgeStyle } from './style.ts';

/** Badges are small and come by the dozen, so they do not share the short queue of graphs and cards. */
const queue = new BoundedQueue('PNG badges', 1, 64);

/** In bytes: about what resvg and zlib leave behind, and three copies of each pixel. */
const GARBAGE_PER_DRAWING = 256 * 1024;
const GARBAGE_PER_PIXEL = 12;

export function renderBadgePng(data: BadgeData, style: BadgeStyle, trend?: Trend): Promise<Buffer<ArrayBuffer>> {
  return queue.run(() => {
    const [label, message] = [replaceMissing(oneLine(data.label)), replaceMissing(oneLine(data.message))];
    const badge = renderBadge({ ...data, label, message }, style, trend);
    const [, exactWidth, exactHeight] = / width="([\d.]+)" height="([\d.]+)"/.exec(badge) ?? [];
    const [width, height] = [Math.ceil(Number(exactWidth)), Math.ceil(Number(exactHeight))];
    const afterBand = (): void => expectGarbage(GARBAGE_PER_DRAWING + GARBAGE_PER_PIXEL * width * height);
    return drawPng(svgDocument(width, height, '', badge), width, height, afterBand);
  });
}
