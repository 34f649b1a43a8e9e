import { type AppContext, MEDIA, parseQuery, type Subject } from '../server/context.ts';
import { detailsJson, shieldsJson } from './json.ts';
import { type BadgeFormat, type Overrides, overrideParameters } from './parameters.ts';
import type { Format } from './publication.ts';
import { renderBadge } from './render.ts';
import type { Trend } from './sparkline.ts';
import type { BadgeStyle } from './style.ts';
import type { BadgeData } from './value.ts';

/** Whatever can be shown as a badge: an entry, a family's member, or a fact about a service. */
export interface Badge {
  id: string;
  /** Its labels are the public ones. */
  data: BadgeData;
  style: BadgeStyle;
  trend?: Trend;
  maxAge: number;
}

/** The part of a request's subject that follows from its format. */
export function formatSubject(format: Format): Pick<Subject, 'kind' | 'format'> {
  const isImage = format === 'badge' || format === 'chart' || format === 'graph';
  // kromgo counted shields JSON as `json`, and dashboards rely on it.
  return { kind: isImage ? 'image' : 'data', format: format === 'shields' ? 'json' : format };
}

function renderOverridden({ data, style, trend }: Badge, overrides: Overrides): string {
  // Nobody should be able to link to a green "no data".
  const colors: Overrides = data.isError ? {} : overrides;
  return renderBadge(
    { ...data, label: overrides.label ?? data.label, color: colors.color ?? data.color },
    {
      style: overrides.style ?? style.style,
      labelColor: colors.labelColor ?? style.labelColor,
      icon: overrides.logo ?? style.icon,
      iconColor: overrides.logoColor,
      scale: style.scale,
    },
    trend,
  );
}

/** Answers with a badge in one of its three formats. The SVG takes shields.io's parameters from the URL. */
export function badgeResponse(c: AppContext, badge: Badge, format: BadgeFormat): Response {
  if (format === 'badge') {
    return c.body(renderOverridden(badge, parseQuery(c, overrideParameters)), 200, { 'Content-Type': MEDIA.svg });
  }
  const { id, data, style, maxAge } = badge;
  const json = format === 'shields' ? shieldsJson(data, style, maxAge) : detailsJson(id, data, style);
  return c.body(json, 200, { 'Content-Type': MEDIA.json });
}
