import type { BadgeIcon } from '../drawing/icons.ts';

export const STYLES = ['flat', 'flat-square', 'plastic', 'for-the-badge', 'social'] as const;
export type Style = (typeof STYLES)[number];

/** How a badge looks, whatever it says. */
export interface BadgeStyle {
  style?: Style;
  labelColor?: string;
  icon?: BadgeIcon;
  iconColor?: string;
  scale: number;
}

export function asStyle(name: string | null | undefined): Style | undefined {
  return STYLES.find((style) => style === name);
}
