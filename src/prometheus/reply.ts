import type { IncomingMessage } from 'node:http';
import * as z from 'zod';
import { AppError } from '../lib/errors.ts';
import { shorten } from '../lib/text.ts';
import { REPLY } from '../limits.ts';
import { expectGarbage, expectYoungGarbage } from '../v8-tuning.ts';
import { malformed } from './backend-error.ts';
import { isMarkup, readRefusal, refusalError, wordsInJson } from './refusal.ts';
import { readBody } from './reply-body.ts';
import { type OnRawSeries, SampleSplitter } from './sample-splitter.ts';
import { ReplySplitter } from './splitter.ts';

/** What a successful reply holds besides its series. */
export interface Envelope {
  resultType: string;
  result: unknown[];
  /** What the backend says of the query itself, which leaves the result whole. */
  remarks: string[];
  /** Why data is missing from the result. It is empty unless the reply is partial. */
  losses: string[];
}

/** Takes a reply's series, either parsed from JSON or with their samples in typed arrays. */
export type ReplyReader = { maxBytes: number } & ({ onSeries(series: unknown): void } | { onRawSeries: OnRawSeries });

const SMALL_REPLY_BYTES = 64 * 1024;

/** Refuses a reply once it has given more series than may be kept, or than `most`. */
export function requireFewSeries(count: number, most = REPLY.keptSeries): void {
  if (count > most) throw new AppError('query_error', `the query gives more than ${most} series; aggregate it`);
}

/** The splitter has taken the series out of `result`. */
/**
 * Prometheus starts what it says of a query with "PromQL", and each Thanos querier on the way puts its address in front.
 * Any other warning is from a store that is away.
 */
const REMARK = /^(remote query warning \(.*?\): )*PromQL/;

const successSchema = z.object({
  status: z.literal('success'),
  data: z.object({ resultType: z.string(), result: z.array(z.unknown()).nullable() }),
  warnings: z.array(z.coerce.string()).default([]).catch([]),
  isPartial: z.boolean().optional(),
});

const failureSchema = z.object({ status: z.literal('error') });

function toEnvelope(body: unknown, contentType: string, base: URL): Envelope {
  const isHtml = body === undefined && /html/i.test(contentType);
  if (isHtml || failureSchema.safeParse(body).success)
    throw refusalError({ status: 200, isHtml, ...wordsInJson(body) }, base);
  if (body === undefined) throw malformed(`no complete JSON (Content-Type: ${shorten(contentType, 60)})`);
  const reply = successSchema.safeParse(body).data;
  if (!reply) throw malformed('no status or resultType');
  const remarks = reply.warnings.filter((warning) => REMARK.test(warning));
  const losses = reply.warnings.filter((warning) => !REMARK.test(warning));
  if (reply.isPartial) losses.push('some storage did not reply');
  return { resultType: reply.data.resultType, result: reply.data.result ?? [], remarks, losses };
}

function parsedOrNothing(splitter: ReplySplitter | SampleSplitter): unknown {
  try {
    return splitter.end();
  } catch {
    return undefined;
  }
}

/** Streams a reply's series to `reader`, and gives what stood around them. */
export async function readReply(response: IncomingMessage, reader: ReplyReader, base: URL): Promise<Envelope> {
  if (response.statusCode !== 200) throw refusalError(await readRefusal(response), base);
  const isRaw = 'onRawSeries' in reader;
  const splitter = isRaw ? new SampleSplitter(reader.onRawSeries) : new ReplySplitter(reader.onSeries);
  let received = 0;
  await readBody(response, (chunk) => {
    // A page is refused at once, since its scripts could pass for series.
    if (received === 0 && isMarkup(chunk)) throw refusalError({ status: 200, isHtml: true }, base);
    received += chunk.length;
    if (received > reader.maxBytes || splitter.heldBytes > REPLY.seriesBytes) {
      throw new AppError(
        'query_error',
        `the reply is too large (cut off after ${received} bytes); aggregate the query`,
      );
    }
    splitter.write(chunk);
    requireFewSeries(splitter.seriesCount, REPLY.series);
    // Parsing a large reply leaves garbage that reaches the old generation, where it would otherwise stay for a long time.
    if (!isRaw && received > SMALL_REPLY_BYTES) expectGarbage(chunk.length);
    if (isRaw) expectYoungGarbage(chunk.length);
  }).catch((error: unknown) => {
    throw error instanceof SyntaxError ? malformed('broken JSON') : error;
  });
  return toEnvelope(parsedOrNothing(splitter), response.headers['content-type'] ?? 'none', base);
}
