// What is public. Every route, `export`, the gallery and `check --live` go by this file, and by nothing else.

import { valuesOf } from '../config-fields/fields.ts';
import { HOUR } from '../lib/duration.ts';
import { AppError } from '../lib/errors.ts';
import { type Labels, toLabels } from '../prometheus/series.ts';

export const FORMATS = ['shields', 'badge', 'raw', 'details', 'history', 'chart', 'graph'] as const;
export type Format = (typeof FORMATS)[number];

export const DEFAULT_MAX_DURATION = HOUR;

const SERIES_FORMATS: readonly Format[] = ['history', 'chart', 'graph'];
const LABEL_FORMATS: readonly Format[] = ['raw', 'details', ...SERIES_FORMATS];

/** The keys of an entry or a graph that decide what is public, with their defaults filled in. */
export interface VisibilityKeys {
  formats: readonly (Format | undefined)[];
  publicLabels?: readonly (string | undefined)[];
  each?: readonly string[];
  hidden: boolean;
  /** Its `publicLabels` are those of `defaults.graph`, and apply where there are none above. */
  history: { enabled?: boolean; maxDuration?: number; publicLabels?: readonly (string | undefined)[] };
}

export interface Visibility {
  /** What `formats` allows. The time series among them also need `maxDuration`. */
  readonly formats: readonly Format[];
  /** The label names that `raw` and `details` may list. Undefined is all. */
  readonly labels?: readonly string[];
  /** The same for time series and their legends. */
  readonly historyLabels?: readonly string[];
  /** The longest window of history, in milliseconds. Undefined where no history is published. */
  readonly maxDuration?: number;
  /** Whether the gallery lists it. */
  readonly isListed: boolean;
}

export function visibilityOf({ formats, publicLabels, each, hidden, history }: VisibilityKeys): Visibility {
  const maxDuration = history.maxDuration ?? DEFAULT_MAX_DURATION;
  // A family's labels are in its URLs, so they are public whatever the list says.
  const withEach = (names: VisibilityKeys['publicLabels']): string[] | undefined =>
    names && valuesOf([...names, ...(each ?? [])]);
  return {
    formats: valuesOf(formats) ?? [],
    labels: withEach(publicLabels),
    historyLabels: withEach(publicLabels ?? history.publicLabels),
    maxDuration: history.enabled ? maxDuration || Infinity : undefined,
    isListed: !hidden,
  };
}

export function publishes({ formats, maxDuration }: Visibility, format: Format): boolean {
  return formats.includes(format) && (maxDuration !== undefined || !SERIES_FORMATS.includes(format));
}

/** Throws the error that a visitor gets for a format that is not published. */
export function requireFormat(visibility: Visibility, format: Format): void {
  if (publishes(visibility, format)) return;
  throw new AppError(visibility.formats.includes(format) ? 'history_disabled' : 'forbidden');
}

/** The part of a series' labels that an answer in this format may list. */
export function publicLabels(visibility: Visibility, format: Format, labels: Labels): Labels {
  const allowed = SERIES_FORMATS.includes(format) ? visibility.historyLabels : visibility.labels;
  return allowed ? toLabels(Object.entries(labels).filter(([name]) => allowed.includes(name))) : labels;
}

/** The names, out of these labels, that some published format lists. */
export function listedLabels(visibility: Visibility, labels: Labels): string[] {
  const listing = LABEL_FORMATS.filter((format) => publishes(visibility, format));
  return [...new Set(listing.flatMap((format) => Object.keys(publicLabels(visibility, format, labels))))];
}

export function publishesHistory(visibility: Visibility): boolean {
  return SERIES_FORMATS.some((format) => publishes(visibility, format));
}
