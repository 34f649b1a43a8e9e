import type { IncomingMessage } from 'node:http';
import * as z from 'zod';
import { AppError } from '../lib/errors.ts';
import { shorten } from '../lib/text.ts';
import { expectGarbage } from '../v8-tuning.ts';
import { type ForeignReply, replyError } from './backend-error.ts';
import { ReplySplitter } from './splitter.ts';

export interface Envelope {
  resultType: string;
  result: unknown[];
  /** What the backend says of the query itself, which leaves the result whole. */
  remarks: string[];
  /** Why data is missing from the result. It is empty unless the reply is partial. */
  losses: string[];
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

const errorSchema = z.object({ status: z.string(), errorType: z.string(), error: z.string() }).partial();

/** The splitter has put a 0 in place of each series. */
const successSchema = z.object({
  status: z.literal('success'),
  data: z.object({ resultType: z.string(), result: z.array(z.unknown()).nullable() }),
  warnings: z.array(z.coerce.string()).default([]).catch([]),
  isPartial: z.boolean().optional(),
});

/** The API's own refusal of this query, or else the sign of a proxy, a wrong address or an outage. */
function statusError(reply: ForeignReply, errorType: string | undefined, base: URL): AppError {
  const { status, error } = reply;
  if (errorType === 'timeout') return new AppError('timeout', `HTTP ${status}: ${error}`);
  const isAboutQuery = error !== undefined && [200, 400, 422].includes(status);
  if (status === 413 || status === 414) return new AppError('query_error', `HTTP ${status}: the query is too long`);
  return isAboutQuery ? new AppError('query_error', `HTTP ${status}: ${error}`) : replyError(reply, base);
}

function toEnvelope(
  { statusCode: status = 0, headers }: IncomingMessage,
  body: unknown,
  isMarkup: boolean,
  base: URL,
): Envelope {
  const refusal = errorSchema.safeParse(body).data;
  const isHtml = body === undefined && (isMarkup || /html/i.test(headers['content-type'] ?? ''));
  if (status !== 200 || refusal?.status === 'error' || isHtml) {
    throw statusError({ status, isHtml, error: refusal?.error }, refusal?.errorType, base);
  }
  if (body === undefined)
    throw malformed(`no complete JSON (Content-Type: ${shorten(headers['content-type'] ?? 'none', 60)})`);
  const reply = successSchema.safeParse(body).data;
  if (!reply) throw malformed('no status or resultType');
  // Prometheus starts what it says of a query with "PromQL". Any other warning is from a store that is away.
  const remarks = reply.warnings.filter((warning) => warning.startsWith('PromQL'));
  const losses = reply.warnings.filter((warning) => !warning.startsWith('PromQL'));
  if (reply.isPartial) losses.push('some storage did not reply');
  return { resultType: reply.data.resultType, result: reply.data.result ?? [], remarks, losses };
}

function parsedOrNothing(splitter: ReplySplitter): unknown {
  try {
    return splitter.end();
  } catch {
    return undefined;
  }
}

/** Streams a reply's series to `reader`, and gives what stood around them. */
export function readReply(response: IncomingMessage, reader: ReplyReader, base: URL): Promise<Envelope> {
  return new Promise((resolve, reject) => {
    const splitter = new ReplySplitter(response.statusCode === 200 ? reader.onSeries : () => {});
    let received = 0;
    let isMarkup = false;
    const fail = (error: unknown): void => {
      reject(error instanceof SyntaxError ? malformed('broken JSON') : error);
      response.destroy();
    };
    const finish = (): void => {
      try {
        resolve(toEnvelope(response, parsedOrNothing(splitter), isMarkup, base));
      } catch (error) {
        fail(error);
      }
    };
    response.on('error', fail);
    response.on('data', (chunk: Buffer) => {
      try {
        if (received === 0) isMarkup = /^\s*</.test(chunk.toString('utf8', 0, 64));
        // A page's scripts could pass for series.
        if (isMarkup) return finish();
        received += chunk.length;
        if (received > reader.maxBytes || splitter.heldBytes > MAX_HELD_BYTES) {
          throw new AppError(
            'query_error',
            `the reply is too large (cut off after ${received} bytes); aggregate the query`,
          );
        }
        splitter.write(chunk);
        // A large reply's garbage reaches the old generation, where it would otherwise stay for a long time.
        if (received > SMALL_REPLY) expectGarbage(chunk.length);
      } catch (error) {
        fail(error);
      }
    });
    response.on('end', finish);
  });
}
