import type { BadgeStyle } from '../badges/style.ts';
import type { Formula, ValueFormat } from '../badges/value.ts';
import type { GraphOptions } from '../graphs/options.ts';
import type { Backend } from '../prometheus/backend.ts';
import type { CachePolicy } from '../prometheus/cache.ts';
import type { Query } from '../prometheus/queries.ts';
import type { InstantResult, RangeResult } from '../prometheus/series.ts';
import type { StatusPlan } from '../status/plan.ts';

export const FORMATS = ['shields', 'badge', 'raw', 'details', 'history', 'chart', 'graph'] as const;
export type Format = (typeof FORMATS)[number];

/** What entries and graphs have in common. */
export interface Published {
  name: string;
  title?: string;
  /** The label that splits it into a family. */
  each?: string;
  /** Undefined is all. */
  publicLabels?: ReadonlySet<string>;
  isHidden: boolean;
  maxAge: number;
}

export interface Graph extends Published {
  promql: string;
  /** Milliseconds; 0 is no cap. */
  maxDuration: number;
  options: GraphOptions;
}

export interface Entry extends Published {
  query: Query<InstantResult>;
  recipe: ValueFormat;
  /** A family's title, where it is a template. */
  memberTitle?: Formula;
  look: BadgeStyle;
  formats: ReadonlySet<Format>;
  sparkline?: Query<RangeResult>;
  /** Present only where the entry opted in to time series. */
  history?: Graph;
}

/** A whole config, compiled. Nothing in it says which generation of the format it was written in. */
export interface Catalog {
  entries: ReadonlyMap<string, Entry>;
  graphs: ReadonlyMap<string, Graph>;
  status?: StatusPlan;
  backend?: Backend;
  cache: CachePolicy & { isEnabled: boolean; maxAge: number };
  /** For badges that belong to no entry. */
  look: BadgeStyle;
  hasGallery: boolean;
  favicon?: { bytes: Buffer; contentType: string };
  healthPort: number;
}
