import type { Icon } from '../badges/icons.ts';
import { detailsJson, type PublicLabels, shieldsJson } from '../badges/json.ts';
import { renderBadge } from '../badges/render.ts';
import type { Trend } from '../badges/sparkline.ts';
import type { BadgeStyle, Style } from '../badges/style.ts';
import type { BadgeData } from '../badges/value.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import { MEDIA, type View } from './view.ts';

export type BadgeFormat = 'badge' | 'shields' | 'details';

/** What a URL changes about an SVG badge. Its colours have been checked. */
export interface Overrides {
  label?: string;
  color?: string;
  labelColor?: string;
  icon?: Icon;
  iconColor?: string;
  style?: Style;
}

/** Whatever can be shown as a badge: an entry, a family's member, or a fact about a service. */
export interface BadgeSource {
  id: string;
  look: BadgeStyle;
  maxAge: number;
  publicLabels?: PublicLabels;
  prepare(inquiry: QueryContext, wantsTrend: boolean): Promise<() => { reading: BadgeData; trend?: Trend }>;
}

function drawOverridden(reading: BadgeData, look: BadgeStyle, trend: Trend | undefined, overrides: Overrides): string {
  // Nobody should be able to link to a green "no data".
  const { color, labelColor } = reading.isError ? ({} as Overrides) : overrides;
  const { label = reading.label, icon = look.icon, style = look.style, iconColor } = overrides;
  const shown = { ...reading, label, color: color ?? reading.color };
  return renderBadge(shown, { ...look, icon, iconColor, style, labelColor: labelColor ?? look.labelColor }, trend);
}

export function badgeView(source: BadgeSource, format: BadgeFormat, overrides: Overrides = {}): View {
  const { id, look, maxAge, publicLabels } = source;
  return {
    contentType: format === 'badge' ? MEDIA.svg : MEDIA.json,
    maxAge,
    async prepare(inquiry) {
      const evaluate = await source.prepare(inquiry, format === 'badge');
      return () => {
        const { reading, trend } = evaluate();
        if (format === 'badge') return drawOverridden(reading, look, trend, overrides);
        return format === 'shields' ? shieldsJson(reading, look, maxAge) : detailsJson(id, reading, look, publicLabels);
      };
    },
  };
}
