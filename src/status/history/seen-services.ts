import { SECOND } from '../../lib/duration.ts';
import type { ServiceSet } from '../config.ts';
import { type Identity, identify } from '../services/identity.ts';
import type { Span } from '../timeline/spans.ts';
import type { RunQuery } from './probes.ts';
import { CERTIFICATE_LABEL, seenServicesQuery } from './promql.ts';

interface SeenService {
  identity: Identity;
  /** The end of the newest span in which it had a sample. */
  seenUntil: number;
  /** The last value of its certificate gauge. */
  certificate?: { value: number; seenUntil: number };
}

/** The services that a set has had. This is far cheaper to read than their history, so the list is whole early. */
export class SeenServices {
  readonly entries = new Map<string, SeenService>();
  /** The keys of the set's `names` that a series has had. */
  readonly usedNames = new Set<string>();

  constructor(private readonly set: ServiceSet) {}

  see(identity: Identity, seenUntil: number): void {
    const entry = this.entries.get(identity.key) ?? { identity, seenUntil };
    entry.seenUntil = Math.max(entry.seenUntil, seenUntil);
    this.entries.set(identity.key, entry);
    if (identity.isNamed) this.usedNames.add(identity.labelValue);
  }

  async read(run: RunQuery, { from, to: seenUntil }: Span): Promise<void> {
    const promql = seenServicesQuery(this.set, seenUntil - from);
    const { samples } = await run(promql, (client) => client.instant(promql, seenUntil / SECOND));
    const found = samples.map(({ labels, value }) => ({ labels, value, identity: identify(this.set, labels) }));
    for (const { labels, identity } of found) if (identity && !labels[CERTIFICATE_LABEL]) this.see(identity, seenUntil);
    for (const { labels, value, identity } of found) {
      const entry = identity && labels[CERTIFICATE_LABEL] && this.entries.get(identity.key);
      if (!entry || !Number.isFinite(value) || seenUntil < (entry.certificate?.seenUntil ?? 0)) continue;
      entry.certificate = { value, seenUntil };
    }
  }

  forgetBefore(time: number): void {
    for (const [key, { seenUntil }] of this.entries) if (seenUntil <= time) this.entries.delete(key);
  }
}
