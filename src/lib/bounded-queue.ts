import { OverloadError } from './errors.ts';

/** Runs a few jobs at once. Unlike p-limit it also refuses jobs past `maxWaiting`, since waiting work holds memory. */
export class BoundedQueue {
  private running = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly name: string,
    private readonly concurrency: number,
    private readonly maxWaiting: number,
  ) {}

  get isFull(): boolean {
    return this.running >= this.concurrency && this.waiting.length >= this.maxWaiting;
  }

  overloadError(): OverloadError {
    return new OverloadError(`too many ${this.name} are waiting`);
  }

  async run<Result>(job: () => Promise<Result>): Promise<Result> {
    if (this.isFull) throw this.overloadError();
    if (this.running < this.concurrency) this.running++;
    else await new Promise<void>((resume) => this.waiting.push(resume));
    try {
      return await job();
    } finally {
      // A waiting job takes over this one's slot, so that a job that arrives meanwhile cannot jump the queue.
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }
}
