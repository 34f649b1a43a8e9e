import type { IncomingMessage } from 'node:http';
import { MINUTE } from '../lib/duration.ts';
import { PASSWORD_GUESSES } from '../limits.ts';
import type { ClientKey, Clients } from '../server/protection/clients.ts';
import { LocalLimiter, type Usage } from '../server/protection/local-limiter.ts';

/**
 * Wrong passwords in a minute. A visitor is the address that a trusted proxy reports. That can be forged, so the address
 * that connects has a limit too, for all whom it speaks for.
 */
const LIMITS = [
  { by: 'forwarded', most: PASSWORD_GUESSES.visitor },
  { by: 'peer', most: PASSWORD_GUESSES.proxy },
] as const;

/** Limits how often a password can be guessed. It lives as long as the process, so a reload gives no new guesses. */
export class GuessLimit {
  private readonly limits = LIMITS.map((limit) => ({ ...limit, limiter: new LocalLimiter(MINUTE) }));

  constructor(
    private readonly clients: Clients,
    /** The header with the visitor's address, where it is not the usual one. */
    private readonly header: string | undefined,
  ) {}

  /** The limit that this request's sender has used up, if there is one. */
  exhausted(request: IncomingMessage | undefined, now: number): Usage | undefined {
    for (const { by, most, limiter } of this.limits) {
      const usage = limiter.peek(this.keyOf(request, by), now);
      if (usage && usage.used >= most) return usage;
    }
    return undefined;
  }

  countWrong(request: IncomingMessage | undefined, now: number): void {
    for (const { by, limiter } of this.limits) limiter.take(this.keyOf(request, by), now);
  }

  private keyOf(request: IncomingMessage | undefined, by: 'forwarded' | 'peer'): ClientKey {
    return this.clients.keyFor(request, { by, header: this.header });
  }
}
