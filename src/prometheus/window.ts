import { DURATION_EXAMPLES, formatDuration, HOUR, MINUTE, parseDuration, SECOND } from '../lib/duration.ts';
import { InvalidParameterError } from '../lib/errors.ts';
import type { Span } from './series.ts';

const MAX_POINTS = 2000;
const LATEST_TIME = 2 ** 32 - 1;
const RFC_3339 = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/i;

/** A stretch of time, in seconds. An end that is left open is "now" when the query runs. */
export interface Window {
  length: number;
  step: number;
  /** With a start and no end, `length` is only what it was when the window was asked for. */
  start?: number;
  end?: number;
  /** The longest it may grow to. */
  cap?: number;
  isCustom: boolean;
}

export type WindowParameters = Partial<Record<'last' | 'start' | 'end' | 'step', string>>;

/** Seconds between points. Both arguments are in milliseconds. */
export function stepFor(length: number, wanted = Math.max(length / 100, MINUTE)): number {
  return Math.max(1, Math.ceil(wanted / SECOND), Math.ceil(length / SECOND / (MAX_POINTS - 1)));
}

export function spanOf({ length, step, start, end, cap = Infinity }: Window, now: number): Span {
  const last = end ?? Math.floor(now / SECOND);
  if (start === undefined) return { start: Math.max(0, last - length), end: last, step };
  return { start, end: Math.min(last, start + cap, start + step * MAX_POINTS - 1), step };
}

function durationParameter(name: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const duration = parseDuration(text) ?? (name === 'step' && /^\d{1,9}$/.test(text) ? Number(text) * SECOND : 0);
  if (duration <= 0) throw new InvalidParameterError(`${name} must be a duration such as ${DURATION_EXAMPLES}`);
  return Math.min(duration, LATEST_TIME * SECOND);
}

function parseTime(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  // An unescaped + in a URL arrives as a space.
  const written = text.replace(/ (?=\d\d:\d\d$)/, '+');
  const day = RFC_3339.exec(written)?.[1];
  // Date.parse would turn 30 February into March.
  return day && new Date(day).toJSON()?.startsWith(day) ? Date.parse(written.toUpperCase()) / SECOND : Number.NaN;
}

function timeParameter(name: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const time = Math.floor(parseTime(text));
  if (!(time >= 0 && time <= LATEST_TIME)) throw new InvalidParameterError(`${name} must be Unix seconds or RFC 3339`);
  return time;
}

/** The window that a URL asks for. `maxDuration` is in milliseconds, and 0 is no cap. */
export function parseWindow(parameters: WindowParameters, maxDuration: number, now: number): Window {
  const cap = maxDuration || Infinity;
  const last = durationParameter('last', parameters.last);
  const step = durationParameter('step', parameters.step);
  const start = last === undefined ? timeParameter('start', parameters.start) : undefined;
  const end = last === undefined ? timeParameter('end', parameters.end) : undefined;
  const length =
    last ?? (start === undefined ? Math.min(HOUR, cap) : ((end ?? Math.floor(now / SECOND)) - start) * SECOND);
  if (length < 0) throw new InvalidParameterError('start must not be after end');
  if (length > cap) {
    throw new InvalidParameterError(
      `${last === undefined ? 'start to end' : 'last'} must be at most ${formatDuration(cap)}`,
    );
  }
  return {
    length: Math.ceil(length / SECOND),
    step: stepFor(length, step && Math.max(step, MINUTE)),
    start,
    end,
    cap: Math.ceil(cap / SECOND),
    isCustom: (last ?? step ?? start ?? end) !== undefined,
  };
}
