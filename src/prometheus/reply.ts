import type { IncomingMessage } from 'node:http';
import { AppError } from '../lib/errors.ts';
import { expectGarbage } from '../lib/memory.ts';
import { shorten } from '../lib/text.ts';
import { ReplySplitter } from './splitter.ts';

export interface Envelope {
  resultType: string;
  result: unknown[];
  warnings: string[];
}

export interface ReplyReader {
  maxBytes: number;
  onSeries(series: unknown): void;
}

/** The most that one series, or everything around the series, may take. */
const MAX_HELD_BYTES = 1024 * 1024;
const SMALL_REPLY = 64 * 1024;

export function malformed(what: string): AppError {
  return new AppError('query_error', `the reply is not what the Prometheus API sends: ${what}`);
}

function statusFailure(status: number, body: Record<string, unknown> | undefined): AppError {
  // A proxy's error page says little, and may echo the request's credentials.
  const said = typeof body?.error === 'string' ? shorten(body.error, 500) : 'no Prometheus error in the body';
  const detail = `HTTP ${status}: ${said}`;
  if (status === 504 || body?.errorType === 'timeout') return new AppError('timeout', detail);
  return new AppError(status === 429 || status === 502 || status === 503 ? 'unavailable' : 'query_error', detail);
}

function toEnvelope(response: IncomingMessage, parsed: unknown): Envelope {
  const body = typeof parsed === 'object' && parsed !== null ? (parsed as Record<string, unknown>) : undefined;
  if (response.statusCode !== 200 || body?.status === 'error') throw statusFailure(response.statusCode ?? 0, body);
  if (!body)
    throw malformed(`no complete JSON (Content-Type: ${shorten(response.headers['content-type'] ?? 'none', 60)})`);
  if (body.isPartial === true) throw new AppError('unavailable', 'the answer is partial: some storage did not reply');
  const { resultType, result } = (body.data ?? {}) as Record<string, unknown>;
  if (body.status !== 'success' || typeof resultType !== 'string') throw malformed('no status or resultType');
  if (result !== null && !Array.isArray(result)) throw malformed('no result');
  return { resultType, result: result ?? [], warnings: Array.isArray(body.warnings) ? body.warnings.map(String) : [] };
}

function parsedOrNothing(splitter: ReplySplitter): unknown {
  try {
    return splitter.end();
  } catch {
    return undefined;
  }
}

/** Streams a reply's series to `reader`, and gives what stood around them. */
export function readReply(response: IncomingMessage, reader: ReplyReader): Promise<Envelope> {
  return new Promise((resolve, reject) => {
    const splitter = new ReplySplitter(response.statusCode === 200 ? reader.onSeries : () => {});
    let received = 0;
    const fail = (error: unknown): void => {
      reject(error instanceof SyntaxError ? malformed('broken JSON') : error);
      response.destroy();
    };
    response.on('error', fail);
    response.on('data', (chunk: Buffer) => {
      try {
        received += chunk.length;
        if (received > reader.maxBytes || splitter.heldBytes > MAX_HELD_BYTES) {
          throw new AppError(
            'query_error',
            `the reply is too large (cut off after ${received} bytes); aggregate the query`,
          );
        }
        splitter.write(chunk);
        // Small replies die young and cost nothing. The series of a large one live long enough to linger afterwards.
        if (received > SMALL_REPLY) expectGarbage(chunk.length);
      } catch (error) {
        fail(error);
      }
    });
    response.on('end', () => {
      try {
        resolve(toEnvelope(response, parsedOrNothing(splitter)));
      } catch (error) {
        reject(error);
      }
    });
  });
}
