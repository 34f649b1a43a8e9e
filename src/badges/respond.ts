import type { Trend } from '../drawing/plot.ts';
import type { BadgeData } from '../publishing/badges.ts';
import { type AppContext, MEDIA, parseQuery, type Subject } from '../server/context.ts';
import { detailsJson, shieldsJson } from './json.ts';
import { type BadgeFormat, type Overrides, overrideParameters } from './parameters.ts';
import { renderBadge } from './render.ts';
import type { BadgeStyle } from './style.ts';
import type { Format } from './visibility.ts';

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

/** The badge as shields.io's parameters in the URL change it. */
function withOverrides(c: AppContext, badge: Badge): Badge {
  const overrides = parseQuery(c, overrideParameters);
  const { data, style } = badge;
  // Nobody should be able to link to a green "no data".
  const colors: Overrides = data.isError ? {} : overrides;
  return {
    ...badge,
    data: { ...data, label: overrides.label ?? data.label, color: colors.color ?? data.color },
    style: {
      style: overrides.style ?? style.style,
      labelColor: colors.labelColor ?? style.labelColor,
      icon: overrides.logo ?? style.icon,
      iconColor: overrides.logoColor,
      scale: style.scale,
    },
  };
}

/** Answers with a badge as SVG, or in one of its two JSON formats. */
export function badgeResponse(c: AppContext, badge: Badge, format: BadgeFormat): Response {
  if (format === 'badge') {
    const { data, style, trend } = withOverrides(c, badge);
    return c.body(renderBadge(data, style, trend), 200, { 'Content-Type': MEDIA.svg });
  }
  const { id, data, style, maxAge } = badge;
  const json = format === 'shields' ? shieldsJson(data, style, maxAge) : detailsJson(id, data, style);
  return c.body(json, 200, { 'Content-Type': MEDIA.json });
}

export async function pngBadgeResponse(c: AppContext, badge: Badge): Promise<Response> {
  const { data, style, trend } = withOverrides(c, badge);
  const { renderBadgePng } = await import('./png.ts');
  return c.body(await renderBadgePng(data, style, trend), 200, { 'Content-Type': MEDIA.png });
}
