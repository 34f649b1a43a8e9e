import type { Path } from '../config-fields/diagnostics.ts';
import type { Icon } from '../drawing/icons.ts';
import { DAY, HOUR } from '../lib/duration.ts';
import type { Notice } from './notices.ts';
import type { ServiceSet } from './service-set.ts';

/** The limits between a badge's colours, best first. */
export interface Thresholds {
  uptime: readonly number[];
  latencyMs: readonly number[];
  certDays: readonly number[];
}

/** The compiled `status` section. */
export interface StatusConfig {
  title: string;
  description?: string;
  /** An icon, or a data: URI. */
  logo?: Icon | string;
  url?: string;
  home: boolean;
  days: number;
  timeZone: string;
  order: readonly string[];
  links: ReadonlyMap<string, string>;
  thresholds: Thresholds;
  /** Whether `thresholds.uptime` is written in the config. The bars then follow it too. */
  hasUptimeThresholds: boolean;
  notices: readonly Notice[];
  sets: readonly ServiceSet[];
  /** Where each set's `match` is written. */
  matchPaths: readonly Path[];
}

/** Badges take a window of up to 90 days, or `days` if that is more. */
export function longestWindow({ days }: StatusConfig): number {
  return Math.max(90, days) * DAY;
}

/** How far back the page needs history. The extra hour is for a day of 25. */
export function pageReach({ days }: StatusConfig): number {
  return days * DAY + HOUR;
}
