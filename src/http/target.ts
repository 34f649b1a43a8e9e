import type { BadgeStyle } from '../badges/style.ts';
import { type AppError, toAppError } from '../lib/errors.ts';
import { type BadgeFormat, type BadgeSource, badgeView, type Overrides } from '../views/badge.ts';
import type { View } from '../views/view.ts';
import { badgeOverrides } from './parameters.ts';

/** What is known of a request even when it cannot be answered. */
export interface Subject {
  /** The left side of an error badge. */
  label: string;
  look: BadgeStyle;
  isImage: boolean;
  /** The labels of kromgo_requests_total. */
  metric: string;
  format: string;
}

export interface Choice {
  view: View;
  /** Equal for all URLs that lead to the same bytes. */
  identity: unknown[];
  /** The URL has a say in more than the format and the style. */
  isCustom?: boolean;
}

export type Answerable = Subject & { view: View; key: string; isCustom?: boolean };

/** What a URL leads to. */
export type Target = Answerable | (Subject & { failure: AppError });

export function toTarget(subject: Subject, choose: () => Choice): Target {
  try {
    const { view, identity, isCustom } = choose();
    return { ...subject, view, isCustom, key: JSON.stringify([subject.metric, subject.format, ...identity]) };
  } catch (error) {
    return { ...subject, failure: toAppError(error) };
  }
}

/** Under /badges and /status an unknown format is the SVG. */
export function badgeFormat(query: URLSearchParams): BadgeFormat {
  const format = query.get('format');
  if (format === 'shields' || format === 'endpoint') return 'shields';
  return format === 'json' ? 'details' : 'badge';
}

/** kromgo counted shields JSON as `json`, and dashboards rely on it. */
export function formatLabel(format: string): string {
  return format === 'shields' ? 'json' : format;
}

export function chooseBadge(
  source: BadgeSource,
  format: BadgeFormat,
  query: URLSearchParams,
  identity: unknown[],
  defaults?: Overrides,
): Choice {
  const overrides = format === 'badge' ? badgeOverrides(query, defaults) : {};
  const { icon, ...plain } = overrides;
  const isCustom = Boolean(plain.label || plain.color || plain.labelColor || plain.iconColor || icon);
  return {
    view: badgeView(source, format, overrides),
    identity: [...identity, plain, icon?.set, icon?.name],
    isCustom,
  };
}
