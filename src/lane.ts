import { Failure } from './failure.ts';

/** Runs a bounded number of jobs at once, with a bounded queue. Past that it refuses, since waiting work holds memory. */
export class Lane {
  private running = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(
    readonly name: string,
    private readonly width: number,
    private readonly queueLength: number,
  ) {}

  get isFull(): boolean {
    return this.running >= this.width && this.waiting.length >= this.queueLength;
  }

  refusal(): Overload {
    return new Overload('Unavailable', `too many ${this.name} are waiting`);
  }

  async run<Result>(job: () => Promise<Result>): Promise<Result> {
    if (this.isFull) throw this.refusal();
    if (this.running < this.width) this.running++;
    else await new Promise<void>((resume) => this.waiting.push(resume));
    try {
      return await job();
    } finally {
      // The place goes straight to the next in line, so a newcomer cannot take it first.
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }
}

/** Work that was refused because too much of it is waiting. */
export class Overload extends Failure {}
