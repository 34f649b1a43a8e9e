import type { Path } from '../config-fields/diagnostics.ts';
import type { Formula } from '../formulas/formula.ts';
import type { Query } from '../prometheus/queries.ts';
import type { InstantResult, RangeResult } from '../prometheus/series.ts';
import type { Publication } from './publication.ts';
import type { BadgeStyle } from './style.ts';
import type { ValueFormat } from './value.ts';

/** The labels of `each`. There is at least one. */
export type FamilyLabels = readonly string[];

/** What entries and graphs have in common. */
export interface NamedQuery {
  name: string;
  /** Where in the config it is written. */
  path: Path;
  title?: string;
  /** The labels that split it into a family. */
  each?: FamilyLabels;
  publication: Publication;
  /** Seconds that browsers and proxies may keep its answers. */
  maxAge: number;
}

/** One item of `badges` or `metrics`, compiled. */
export interface Entry extends NamedQuery {
  query: Query<InstantResult>;
  sparkline?: Query<RangeResult>;
  valueFormat: ValueFormat;
  /** A family's title, where it is a template. */
  memberTitle?: Formula;
  style: BadgeStyle;
}
