import { forShields, isLight } from '../drawing/color.ts';
import { iconSvg } from '../drawing/icons.ts';
import { cleanText } from '../lib/text.ts';
import type { InstantResult } from '../prometheus/series.ts';
import type { BadgeData } from '../publishing/badges.ts';
import type { BadgeStyle } from './style.ts';
import { publicLabels, type Visibility } from './visibility.ts';

/** shields.io caches for this long whatever it is told. */
const SHIELDS_CACHE_FLOOR = 300;

/** shields.io spoils the badge over any key it does not know, or any null. JSON.stringify leaves out the undefined. */
export function shieldsJson(
  { label, message, color, isError }: BadgeData,
  { labelColor, style, icon }: BadgeStyle,
  maxAge: number,
): string {
  return JSON.stringify({
    schemaVersion: 1,
    label,
    message,
    color: forShields(color),
    labelColor: forShields(labelColor),
    style,
    namedLogo: icon?.set === 'si' ? icon.name : undefined,
    logoSvg:
      icon && icon.set !== 'si'
        ? iconSvg(icon, style === 'social' || isLight(labelColor) ? '#333' : '#fff')
        : undefined,
    isError,
    cacheSeconds: maxAge > SHIELDS_CACHE_FLOOR ? maxAge : undefined,
  });
}

export function errorJson(label: string, phrase: string, hint: string | undefined): string {
  return JSON.stringify({ schemaVersion: 1, label: cleanText(label), message: phrase, isError: true, hint });
}

export function detailsJson(id: string, data: BadgeData, { labelColor }: BadgeStyle): string {
  const { labels } = data;
  return JSON.stringify({
    id,
    title: data.label || undefined,
    value: data.message,
    color: data.color,
    labelColor,
    result: Number.isFinite(data.result) ? data.result : undefined,
    labels: labels && Object.keys(labels).length > 0 ? labels : undefined,
  });
}

export function rawJson({ isBare, samples }: InstantResult, visibility: Visibility): string {
  const series = samples.map(({ labels, time, text }) => ({
    metric: publicLabels(visibility, 'raw', labels),
    value: [time, text],
  }));
  return JSON.stringify(isBare ? series[0]?.value : series);
}
