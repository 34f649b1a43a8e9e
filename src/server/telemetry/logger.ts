import { LRUCache } from 'lru-cache';
import { type DestinationStream, type Logger, pino, stdTimeFunctions } from 'pino';
import { MINUTE } from '../../lib/duration.ts';
import { printable } from '../../lib/text.ts';
import { WARNINGS_A_MINUTE } from '../../limits.ts';

export type { Logger };

export interface LogSettings {
  level: string;
  format: 'json' | 'text';
  /** One line for each request. */
  requests: boolean;
}

function asText(line: string): string {
  const { time, level, msg, ...fields } = JSON.parse(line);
  const pairs = Object.entries(fields).map(([name, value]) => ` ${name}=${JSON.stringify(value)}`);
  return `${printable(`${time} ${level.toUpperCase().padEnd(5)} ${msg}${pairs.join('')}`)}\n`;
}

export function createLogger({ level, format }: LogSettings, stream: DestinationStream): Logger {
  const options = {
    level,
    base: undefined,
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
  };
  return pino(options, format === 'json' ? stream : { write: (line) => stream.write(asText(line)) });
}

/** Gives whether the warning was logged. */
export type WarnThrottled = (message: string, fields: Record<string, string>) => boolean;

/** Warns of each thing once a minute, and of only so many things in a minute. */
export function throttledWarnings(logger: Logger, now: () => number): WarnThrottled {
  const said = new LRUCache<string, number>({ max: 256 });
  let minute = { start: 0, lines: 0 };
  return (message, fields) => {
    const time = now();
    // Ports and byte counts differ between repeats of one fault.
    const key = `${message} ${fields.query ?? fields.entry} ${fields.detail?.replace(/\d+/g, '')}`.slice(0, 1000);
    if (Math.abs(time - minute.start) >= MINUTE) minute = { start: time, lines: 0 };
    if (Math.abs(time - (said.get(key) ?? -Infinity)) < MINUTE || minute.lines >= WARNINGS_A_MINUTE) return false;
    minute.lines++;
    said.set(key, time);
    logger.warn(fields, message);
    return true;
  };
}
