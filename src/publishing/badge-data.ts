import type { AppError } from '../lib/errors.ts';
import { shorten } from '../lib/text.ts';
import type { Labels } from '../prometheus/series.ts';

/** What a badge says, whatever format it is served in. */
export interface BadgeData {
  label: string;
  message: string;
  color?: string;
  /** Set for "no data" and for failures. Visitors cannot recolour these. */
  isError?: boolean;
  /** Set for "no data" and for the text that stands in for it. */
  isMissing?: boolean;
  result?: number;
  labels?: Labels;
}

export function errorBadgeData(label: string, { phrase, status }: AppError): BadgeData {
  return { label: shorten(label, 64), message: phrase, color: status < 500 ? 'red' : 'lightgrey', isError: true };
}
