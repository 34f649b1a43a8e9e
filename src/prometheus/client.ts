import { AppError } from '../lib/errors.ts';
import { parseNumber } from '../lib/numbers.ts';
import { shorten } from '../lib/text.ts';
import { REPLY } from '../limits.ts';
import { malformed } from './backend-error.ts';
import { type Envelope, type ReplyReader, requireFewSeries } from './reply.ts';
import {
  type InstantResult,
  type Labels,
  NO_LABELS,
  type RangeSeconds,
  type Sample,
  type Series,
  toLabels,
} from './series.ts';
import type { Transport } from './transport.ts';

/** Thanos can send a warning for each of its stores, and a few of them tell the cause. */
const MAX_WARNINGS = 3;

/** A series as the API sends it. It is not checked with a schema, since zod would copy each of a reply's 100,000 points. */
interface RawSeries {
  metric?: unknown;
  value?: unknown;
  values?: unknown;
  histogram?: unknown;
  histograms?: unknown;
}

function labelsOf({ metric = {}, histogram, histograms }: RawSeries): Labels {
  if (histogram || histograms) {
    throw new AppError(
      'query_error',
      'the query gives a native histogram; wrap it in histogram_quantile() or histogram_sum()',
    );
  }
  const pairs = typeof metric === 'object' ? Object.entries(metric ?? {}) : undefined;
  if (!pairs?.every(([, value]) => typeof value === 'string')) throw malformed('labels that are no text');
  const [longName] = pairs.find(([name, value]) => name.length + value.length > REPLY.labelLength) ?? [];
  if (longName !== undefined) {
    const cause = `the label ${shorten(longName, 60)} has more than ${REPLY.labelLength} characters`;
    throw new AppError('query_error', `${cause}; leave it out, as with max without (…)`);
  }
  return toLabels(pairs);
}

function pairOf(pair: unknown): [time: number, text: string] {
  if (!Array.isArray(pair) || typeof pair[0] !== 'number' || typeof pair[1] !== 'string')
    throw malformed('a bad sample');
  return pair as [number, string];
}

function toSample(labels: Labels, pair: unknown): Sample {
  const [time, text] = pairOf(pair);
  return { labels, time, text, value: parseNumber(text) };
}

/** Hears each warning in a reply. `isPartial` is set for one that means that data is missing. */
export type OnWarning = (query: string, warning: string, isPartial: boolean) => void;

/** A result, and whether any of the replies that it was made from lacked data. */
export interface Tracked<Result> {
  result: Result;
  isPartial: boolean;
}

/** The two query endpoints, with their replies checked. Every error is an AppError. */
export class PrometheusClient {
  constructor(
    private readonly transport: Transport,
    private readonly onWarning: OnWarning,
  ) {}

  /** Runs `ask`, which may send any number of queries through the client that it is given, and notes partial replies. */
  async track<Result>(ask: (client: PrometheusClient) => Promise<Result>): Promise<Tracked<Result>> {
    let isPartial = false;
    const client = new PrometheusClient(this.transport, (query, warning, isThisPartial) => {
      isPartial ||= isThisPartial;
      this.onWarning(query, warning, isThisPartial);
    });
    const result = await ask(client);
    return { result, isPartial };
  }

  async instant(query: string, time?: number): Promise<InstantResult> {
    const samples: Sample[] = [];
    const onSeries = (series: unknown): void => {
      const raw = series as RawSeries;
      if (raw.values)
        throw new AppError(
          'query_error',
          'the query gives a range vector; wrap it in a function such as avg_over_time()',
        );
      samples.push(toSample(labelsOf(raw), raw.value));
      requireFewSeries(samples.length);
    };
    const fields = { query, ...(time !== undefined && { time: String(time) }) };
    const { resultType, result } = await this.send('query', fields, { maxBytes: REPLY.instantBytes, onSeries });
    if (resultType === 'scalar' || resultType === 'string') {
      return { isBare: true, samples: [{ ...toSample(NO_LABELS, result), isText: resultType === 'string' }] };
    }
    if (resultType !== 'vector') throw new AppError('query_error', 'the query gives a range vector, not a value');
    if (result.length > 0) throw malformed('a result that holds no series');
    return { isBare: false, samples };
  }

  /**
   * The samples of a range selector such as `up[1h]` at one time, or of any query over a range. Series go to `onSeries`
   * as they arrive, with their times rounded down. The two arrays are valid only during that call.
   */
  async rawSamples(
    query: string,
    when: number | RangeSeconds,
    onSeries: (series: Series) => void,
    maxBytes = REPLY.sampleBytes,
  ): Promise<void> {
    const reader: ReplyReader = {
      maxBytes,
      onRawSeries(raw, times, values) {
        const labels = labelsOf(raw as RawSeries);
        if (!Array.isArray((raw as RawSeries).values)) throw malformed('a series without values');
        onSeries({ labels, times, values });
      },
    };
    const { resultType } = await (typeof when === 'number'
      ? this.send('query', { query, time: String(when) }, reader)
      : this.send('query_range', { query, start: `${when.start}`, end: `${when.end}`, step: `${when.step}` }, reader));
    if (resultType !== 'matrix') throw malformed('a range query answered without a matrix');
  }

  private async send(
    endpoint: string,
    fields: Record<string, string> & { query: string },
    reader: ReplyReader,
  ): Promise<Envelope> {
    const envelope = await this.transport.send(endpoint, fields, reader);
    for (const loss of envelope.losses.slice(0, MAX_WARNINGS))
      this.onWarning(fields.query, `the reply is partial: ${loss}`, true);
    for (const remark of envelope.remarks.slice(0, MAX_WARNINGS)) this.onWarning(fields.query, remark, false);
    return envelope;
  }
}
