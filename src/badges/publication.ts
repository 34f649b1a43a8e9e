// What is public. Every route, `export`, the gallery and `check --live` go by this file, and by nothing else.
import { HOUR } from '../lib/duration.ts';
import { AppError } from '../lib/errors.ts';
import { valuesOf } from '../lib/fields.ts';
import { type Labels, toLabels } from '../prometheus/series.ts';

export const FORMATS = ['shields', 'badge', 'raw', 'details', 'history', 'chart', 'graph'] as const;
export type Format = (typeof FORMATS)[number];

export const DEFAULT_MAX_DURATION = HOUR;

const SERIES_FORMATS: readonly Format[] = ['history', 'chart', 'graph'];

/** The keys of an entry or a graph that decide what is public, with their defaults filled in. */
export interface PublicationKeys {
  formats: readonly (Format | undefined)[];
  publicLabels?: readonly (string | undefined)[];
  each?: string;
  hidden: boolean;
  history: { enabled?: boolean; maxDuration?: number };
}

export interface Publication {
  /** What `formats` allows. The time series among them also need `maxDuration`. */
  readonly formats: readonly Format[];
  /** The label names that answers may list. Undefined is all. */
  readonly labels?: readonly string[];
  /** The longest window of history, in milliseconds. Undefined where no history is published. */
  readonly maxDuration?: number;
  /** Whether the gallery lists it. */
  readonly isListed: boolean;
}

export function publicationOf({ formats, publicLabels, each, hidden, history }: PublicationKeys): Publication {
  const maxDuration = history.maxDuration ?? DEFAULT_MAX_DURATION;
  return {
    formats: valuesOf(formats) ?? [],
    // A family's label is in its URLs, so it is public whatever the list says.
    labels: publicLabels && valuesOf([...publicLabels, each]),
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

/** The part of a series' labels that an answer may list. */
export function publicLabels({ labels: allowed }: Publication, labels: Labels): Labels {
  return allowed ? toLabels(Object.entries(labels).filter(([name]) => allowed.includes(name))) : labels;
}

/** The names, out of these labels, that some published format lists. */
export function listedLabels(publication: Publication, labels: Labels): string[] {
  const hasLabelFormat = (['raw', 'details', ...SERIES_FORMATS] as const).some((format) =>
    publishes(publication, format),
  );
  return hasLabelFormat ? Object.keys(publicLabels(publication, labels)) : [];
}
