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
export interface PublicationKeys {
  formats: readonly (Format | undefined)[];
  publicLabels?: readonly (string | undefined)[];
  each?: readonly string[];
  hidden: boolean;
  /** Its `publicLabels` are those of `defaults.graph`, and apply where there are none above. */
  history: { enabled?: boolean; maxDuration?: number; publicLabels?: readonly (string | undefined)[] };
}

export interface Publication {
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

export function publicationOf({ formats, publicLabels, each, hidden, history }: PublicationKeys): Publication {
  const maxDuration = history.maxDuration ?? DEFAULT_MAX_DURATION;
  // A family's labels are in its URLs, so they are public whatever the list says.
  const withEach = (names: PublicationKeys['publicLabels']): string[] | undefined =>
    names && valuesOf([...names, ...(each ?? [])]);
  return {
    formats: valuesOf(formats) ?? [],
    labels: withEach(publicLabels),
    historyLabels: withEach(publicLabels ?? history.publicLabels),
    maxDuration: history.enabled ? maxDuration || Infinity : undefined,
    isListed: !hidden,
  };
}

export function publishes({ formats, maxDuration }: Publication, format: Format): boolean {
  return formats.includes(format) && (maxDuration !== undefined || !SERIES_FORMATS.includes(format));
}

/** Throws the error that a visitor gets for a format that is not published. */
export function requireFormat(publication: Publication, format: Format): void {
  if (publishes(publication, format)) return;
  throw new AppError(publication.formats.includes(format) ? 'history_disabled' : 'forbidden');
}

/** The part of a series' labels that an answer in this format may list. */
export function publicLabels(publication: Publication, format: Format, labels: Labels): Labels {
  const allowed = SERIES_FORMATS.includes(format) ? publication.historyLabels : publication.labels;
  return allowed ? toLabels(Object.entries(labels).filter(([name]) => allowed.includes(name))) : labels;
}

/** The names, out of these labels, that some published format lists. */
export function listedLabels(publication: Publication, labels: Labels): string[] {
  const listing = LABEL_FORMATS.filter((format) => publishes(publication, format));
  return [...new Set(listing.flatMap((format) => Object.keys(publicLabels(publication, format, labels))))];
}

export function publishesHistory(publication: Publication): boolean {
  return SERIES_FORMATS.some((format) => publishes(publication, format));
}
