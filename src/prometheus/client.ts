import { AppError } from '../lib/errors.ts';
import { parseNumber } from '../lib/numbers.ts';
import { type Envelope, malformed, type ReplyReader } from './reply.ts';
import { type InstantResult, type Labels, NO_LABELS, type Sample, type Series, type Span, toLabels } from './series.ts';
import type { Transport } from './transport.ts';

const MAX_INSTANT_BYTES = 2 * 1024 * 1024;
export const MAX_INSTANT_SERIES = 10_000;
const MAX_RANGE_BYTES = 16 * 1024 * 1024;

/** Checked by hand, since zod would copy each of a reply's 100,000 points. */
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

function toSeries(raw: RawSeries): Series {
  const labels = labelsOf(raw);
  if (!Array.isArray(raw.values)) throw malformed('a series without values');
  const series = { labels, times: new Uint32Array(raw.values.length), values: new Float64Array(raw.values.length) };
  raw.values.forEach((pair, index) => {
    const [time, text] = pairOf(pair);
    series.times[index] = Math.round(time);
    series.values[index] = parseNumber(text);
  });
  return series;
}

/** The two query endpoints, with their replies checked. Every error is an AppError. */
export class PrometheusClient {
  constructor(
    private readonly transport: Transport,
    private readonly onWarning: (query: string, warning: string) => void,
  ) {}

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
      if (samples.length > MAX_INSTANT_SERIES) {
        throw new AppError('query_error', `the query gives more than ${MAX_INSTANT_SERIES} series; aggregate it`);
      }
    };
    const fields = { query, ...(time !== undefined && { time: String(time) }) };
    const { resultType, result } = await this.send('query', fields, { maxBytes: MAX_INSTANT_BYTES, onSeries });
    if (resultType === 'scalar' || resultType === 'string') {
      return { isBare: true, samples: [{ ...toSample(NO_LABELS, result), isText: resultType === 'string' }] };
    }
    if (resultType !== 'vector') throw new AppError('query_error', 'the query gives a range vector, not a value');
    if (result.length !== samples.length) throw malformed('a result that holds no series');
    return { isBare: false, samples };
  }

  /** Series go to `onSeries` as they arrive, so that the caller decides how much of them to keep. */
  async range(query: string, { start, end, step }: Span, onSeries: (series: Series) => void): Promise<void> {
    // Without nocache, VictoriaMetrics moves the range to multiples of its step. The others ignore it.
    const fields = { query, start: String(start), end: String(end), step: String(step), nocache: '1' };
    const reader = { maxBytes: MAX_RANGE_BYTES, onSeries: (raw: unknown) => onSeries(toSeries(raw as RawSeries)) };
    const { resultType } = await this.send('query_range', fields, reader);
    if (resultType !== 'matrix') throw malformed('a range query answered without a matrix');
  }

  private async send(endpoint: string, fields: { query: string }, reader: ReplyReader): Promise<Envelope> {
    const envelope = await this.transport.send(endpoint, fields, reader);
    for (const warning of envelope.warnings.slice(0, 3)) this.onWarning(fields.query, warning);
    return envelope;
  }
}
