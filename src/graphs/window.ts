import { DURATION_EXAMPLES, formatDuration, MINUTE, parseDuration, SECOND } from '../lib/duration.ts';
import { InvalidParameterError } from '../lib/errors.ts';
import { stepFor, type Window } from '../prometheus/window.ts';
import { OFFERED_WINDOWS } from '../publishing/gallery-items.ts';
import { type Parameter, parameter, priorityOf } from '../server/parameters.ts';
import type { ParsedQuery } from '../server/route.ts';
import type { Graph } from './config.ts';

const LATEST_TIME = 2 ** 32 - 1;
const RFC_3339 = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/i;

/** Milliseconds. Prometheus's own API takes a step in bare seconds too. */
function durationParameter(takesSeconds: boolean): Parameter<number> {
  return parameter((text) => {
    if (text === '') return undefined;
    const duration = parseDuration(text) ?? (takesSeconds && /^\d{1,9}$/.test(text) ? Number(text) * SECOND : 0);
    return duration > 0 ? Math.min(duration, LATEST_TIME * SECOND) : Number.NaN;
  });
}

function parseTime(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  // An unescaped + in a URL arrives as a space.
  const written = text.replace(/ (?=\d\d:\d\d$)/, '+');
  const day = RFC_3339.exec(written)?.[1];
  // Date.parse would turn 30 February into March.
  return day && new Date(day).toJSON()?.startsWith(day) ? Date.parse(written.toUpperCase()) / SECOND : Number.NaN;
}

/** Unix seconds. */
const timeParameter = parameter((text) => {
  if (text === '') return undefined;
  const time = Math.floor(parseTime(text));
  return time >= 0 && time <= LATEST_TIME ? time : Number.NaN;
});

/** A value that cannot be read is NaN here. It is refused only if it is used, and `last` wins over `start` and `end`. */
export const WINDOW_PARAMETERS = {
  last: durationParameter(false),
  step: durationParameter(true),
  start: timeParameter,
  end: timeParameter,
};

export type WindowParameters = ParsedQuery<typeof WINDOW_PARAMETERS>;

/** The values that the gallery's menu gives to `last`. */
export const OFFERED_LASTS = OFFERED_WINDOWS.map((window) => parseDuration(window));

function requireReadable(values: WindowParameters, expected: string): void {
  const [name] = Object.entries(values).find(([, value]) => Number.isNaN(value)) ?? [];
  if (name) throw new InvalidParameterError(`${name} must be ${expected}`);
}

/** The window that a URL asks of a graph. `now` is in milliseconds. */
export function windowOf(parameters: WindowParameters, graph: Graph, now: number): Window {
  const maxDuration = graph.visibility.maxDuration as number;
  const { last, step } = parameters;
  const { start, end } = last === undefined ? parameters : ({} as WindowParameters);
  requireReadable({ last, step }, `a duration such as ${DURATION_EXAMPLES}`);
  requireReadable({ start, end }, 'Unix seconds or RFC 3339');
  const sinceStart = start === undefined ? undefined : ((end ?? Math.floor(now / SECOND)) - start) * SECOND;
  const ownLength = Math.min(graph.last, maxDuration, LATEST_TIME * SECOND);
  const length = last ?? sinceStart ?? ownLength;
  if (length < 0) throw new InvalidParameterError('start must not be after end');
  if (length > maxDuration) {
    const subject = last === undefined ? 'start to end' : 'last';
    const explanation = `${subject} must be at most ${formatDuration(maxDuration)}`;
    throw new InvalidParameterError(explanation, 'raise maxDuration to allow more');
  }
  const configuredStep = graph.step && graph.step <= length ? graph.step : undefined;
  // `?last=24h` on a graph of 24h asks for the configured window.
  const priority = priorityOf(
    { last: last === ownLength ? undefined : last, step, start, end },
    { last: OFFERED_LASTS },
  );
  return {
    length: Math.ceil(length / SECOND),
    step: stepFor(length, step ? Math.max(step, MINUTE) : configuredStep),
    isStepWritten: (step ?? configuredStep) !== undefined,
    start,
    end,
    cap: Math.ceil(maxDuration / SECOND),
    priority: priority === 'configured' ? undefined : priority,
  };
}
