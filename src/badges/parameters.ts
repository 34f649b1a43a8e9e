import * as z from 'zod';
import { cssColor } from '../drawing/color.ts';
import { findLogo } from '../drawing/icons.ts';
import { shorten } from '../lib/text.ts';
import { type AppContext, parseQuery } from '../server/context.ts';
import { choiceParameter, parameter } from '../server/parameters.ts';
import { STYLES } from './style.ts';

const MAX_LABEL = 64;

export type BadgeFormat = 'badge' | 'shields' | 'details';

export const BADGE_ENDINGS = ['svg', 'png'] as const;
export type BadgeEnding = (typeof BADGE_ENDINGS)[number];

export function shortLabel(label: string): string {
  return shorten(label, MAX_LABEL);
}

export const colorParameter = parameter(cssColor);
export const styleParameter = choiceParameter(STYLES);

/** shields.io's own parameters, which change how an SVG badge looks. */
export const overrideParameters = z.object({
  label: parameter(shortLabel),
  color: colorParameter,
  labelColor: colorParameter,
  logo: parameter(findLogo),
  logoColor: colorParameter,
  style: styleParameter,
});

export type Overrides = z.output<typeof overrideParameters>;

const formatParameters = z.object({ format: choiceParameter([...BADGE_ENDINGS, 'shields', 'endpoint', 'json']) });

/** The format that a URL under /badges or /status asks for. An unknown one is the image. */
export function parseBadgeFormat(c: AppContext): BadgeFormat {
  const { format } = parseQuery(c, formatParameters);
  if (format === 'json') return 'details';
  return format === 'shields' || format === 'endpoint' ? 'shields' : 'badge';
}

/** Whether the URL asks for a PNG. `format` wins over a file ending. */
export function asksForPng(c: AppContext, ending: BadgeEnding | undefined): boolean {
  return (parseQuery(c, formatParameters).format ?? ending) === 'png';
}
