import { createHash } from 'node:crypto';
import { badgeColor, cssColor, isLight } from '../drawing/color.ts';
import { iconDataUrl } from '../drawing/icons.ts';
import { replaceMissing } from '../drawing/png/stand-ins.ts';
import { svgDocument } from '../drawing/svg-text.ts';
import { roundTo } from '../lib/numbers.ts';
import { cleanText, shorten } from '../lib/text.ts';
import type { Summary } from '../prometheus/summary.ts';
import type { BadgeData } from '../publishing/badges.ts';
import { makeBadgeInAnyScript } from './natural-text.ts';
import { addSparkline } from './sparkline.ts';
import type { BadgeStyle } from './style.ts';

const MAX_TEXT = 256;
const SIZE = /^(<svg[^>]*?) width="([\d.]+)" height="([\d.]+)"/;

function oneLine(text: string): string {
  return shorten(cleanText(text).replace(/[\t\r\n]+/g, ' '), MAX_TEXT);
}

function scaled(svg: string, scale: number): string {
  if (scale === 1) return svg;
  return svg.replace(SIZE, (_, start: string, width: string, height: string) => {
    return `${start} width="${roundTo(+width * scale, 2)}" height="${roundTo(+height * scale, 2)}" viewBox="0 0 ${width} ${height}"`;
  });
}

export function renderBadge(data: BadgeData, { style = 'flat', icon, ...look }: BadgeStyle, trend?: Summary): string {
  const label = oneLine(data.label);
  const message = oneLine(data.message);
  const color = badgeColor(data.color);
  // With a label colour, badge-maker would draw a left side even for no label.
  const labelColor = label === '' ? undefined : cssColor(look.labelColor);
  const inkOn = (background: string | undefined): string =>
    style === 'social' || isLight(background) ? '#333' : '#fff';
  const logo = icon && iconDataUrl(icon, cssColor(look.iconColor) ?? inkOn(label === '' ? color : labelColor));
  const badge = makeBadgeInAnyScript({
    label,
    message,
    color,
    style,
    // Without ids of their own, badges inlined in one page would all be clipped to the first one's width.
    idSuffix: createHash('sha1').update(`${label} ${message} ${style} ${!icon} ${!trend}`).digest('hex').slice(0, 6),
    ...(labelColor && { labelColor }),
    ...(logo && { logoBase64: logo }),
  });
  // A social badge's background is always light, so its sparkline takes the badge's colour.
  const ink = style === 'social' && !isLight(color) ? color : inkOn(color);
  return scaled(trend ? addSparkline(badge, trend, style, ink) : badge, look.scale);
}

/** For mail and chat, which do not show SVG. A PNG has a whole number of pixels, and a font that lacks some characters. */
export function renderBadgeForPng(data: BadgeData, style: BadgeStyle, trend?: Summary): string {
  const [label, message] = [replaceMissing(oneLine(data.label)), replaceMissing(oneLine(data.message))];
  const badge = renderBadge({ ...data, label, message }, style, trend);
  const [, , width, height] = SIZE.exec(badge) ?? [];
  return svgDocument(Math.ceil(Number(width)), Math.ceil(Number(height)), '', badge);
}
