import type { SourceName } from './sources.ts';

/** One item of `status.services`. It is plain data, so two sets with the same JSON can share their history. */
export interface ServiceSet {
  source: SourceName;
  selector: string;
  group?: string;
  groupLabel?: string;
  nameLabel: string;
  names: Readonly<Record<string, string>>;
  /** How long a sample holds, in milliseconds. */
  lookback: number;
  downWhen: 'any' | 'all';
}
