import type { AppError } from '../lib/errors.ts';
import { cleanText } from '../lib/text.ts';
import { type InstantResult, type Labels, type RangeResult, toLabels } from '../prometheus/series.ts';
import { isLight } from './color.ts';
import { iconSvg } from './icons.ts';
import type { BadgeStyle } from './style.ts';
import type { BadgeData } from './value.ts';

/** shields.io caches for this long whatever it is told. */
const SHIELDS_CACHE_FLOOR = 300;

export type PublicLabels = ReadonlySet<string> | undefined;

export function onlyPublic(labels: Labels, allowed: PublicLabels): Labels {
  return allowed ? toLabels(Object.entries(labels).filter(([name]) => allowed.has(name))) : labels;
}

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
    color,
    labelColor,
    style,
    namedLogo: icon?.set === 'si' ? icon.name : undefined,
    logoSvg:
      icon?.set === 'mdi' ? iconSvg(icon, style === 'social' || isLight(labelColor) ? '#333' : '#fff') : undefined,
    isError,
    cacheSeconds: maxAge > SHIELDS_CACHE_FLOOR ? maxAge : undefined,
  });
}

export function failureJson(label: string, { phrase }: AppError): string {
  return JSON.stringify({ schemaVersion: 1, label: cleanText(label), message: phrase, isError: true });
}

export function detailsJson(id: string, reading: BadgeData, { labelColor }: BadgeStyle, allowed: PublicLabels): string {
  const labels = reading.labels && onlyPublic(reading.labels, allowed);
  return JSON.stringify({
    id,
    title: reading.label || undefined,
    value: reading.message,
    color: reading.color,
    labelColor,
    result: Number.isFinite(reading.result) ? reading.result : undefined,
    labels: labels && Object.keys(labels).length > 0 ? labels : undefined,
  });
}

export function rawJson({ isBare, samples }: InstantResult, allowed: PublicLabels): string {
  const series = samples.map(({ labels, time, text }) => ({
    metric: onlyPublic(labels, allowed),
    value: [time, text],
  }));
  return JSON.stringify(isBare ? series[0]?.value : series);
}

/** Built a series at a time, outside the heap, since it can run to megabytes. The labels must be the public ones already. */
export function historyJson(heading: object, { start, end, step, series }: RangeResult): Buffer {
  const pieces = series.map(({ labels, times, values }, position) => {
    const data = Array.from(values, (v, index) => ({ t: times[index], v })).filter(({ v }) => Number.isFinite(v));
    return Buffer.from((position > 0 ? ',' : '') + JSON.stringify({ labels, data }));
  });
  const opening = JSON.stringify({ ...heading, start, end, step, series: [] }).slice(0, -']}'.length);
  return Buffer.concat([Buffer.from(opening), ...pieces, Buffer.from(']}')]);
}
