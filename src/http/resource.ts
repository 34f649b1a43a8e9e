import { SECOND } from '../lib/duration.ts';
import { type AppError, toAppError } from '../lib/errors.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { RequestCount } from '../server/counters.ts';
import { MEDIA } from '../views/view.ts';
import { type Answer, CACHING_OFF, type Content, goodAnswer, NO_STORE, toContent } from './answer.ts';
import type { Answerable, Subject } from './target.ts';

export interface ResourceHome {
  isCachingOn: boolean;
  now(): number;
  inquire(subject: Subject, isPatient: boolean): QueryContext;
  /** Called whenever the resource has a new body, and so a new weight. */
  keep(resource: Resource, bytes: number): void;
}

/** A view with its latest answer. While that is fresh, a request costs a lookup and a write. */
export class Resource {
  private answer?: Answer;
  private madeAt = 0;
  private freshUntil = 0;
  private pending?: Promise<Answer | AppError>;
  private drawn?: { signature: string; content: Content; usualAnswer: Answer };

  constructor(
    readonly target: Answerable,
    readonly requests: RequestCount,
    private readonly home: ResourceHome,
  ) {}

  /** The second test is for a clock that was set back. */
  freshAnswer(now: number): Answer | undefined {
    return now < this.freshUntil && now >= this.madeAt ? this.answer : undefined;
  }

  /** Shared by all requests that arrive while it is under way. */
  refresh(): Promise<Answer | AppError> {
    this.pending ??= this.evaluate();
    return this.pending;
  }

  private async evaluate(): Promise<Answer | AppError> {
    const { view } = this.target;
    const inquiry = this.home.inquire(this.target, view.contentType === MEDIA.json || view.contentType === MEDIA.text);
    try {
      const draw = await view.prepare(inquiry);
      const { signature, staleSince, isIncomplete } = inquiry;
      const { content, usualAnswer } =
        this.drawn?.signature === signature ? this.drawn : this.remember(signature, toContent(await draw()));
      this.madeAt = this.home.now();
      const age = staleSince === undefined ? undefined : Math.max(0, Math.floor((this.madeAt - staleSince) / SECOND));
      this.answer = age === undefined && !isIncomplete ? usualAnswer : goodAnswer(view, content, NO_STORE, age);
      this.freshUntil = inquiry.freshUntil;
      return this.answer;
    } catch (error) {
      return toAppError(error);
    } finally {
      this.pending = undefined;
    }
  }

  private remember(signature: string, content: Content): NonNullable<Resource['drawn']> {
    const { view } = this.target;
    const cacheControl = this.home.isCachingOn
      ? `public, max-age=${view.maxAge}, s-maxage=${view.maxAge}`
      : CACHING_OFF;
    this.drawn = { signature, content, usualAnswer: goodAnswer(view, content, cacheControl) };
    this.home.keep(this, content.bytes);
    return this.drawn;
  }
}
