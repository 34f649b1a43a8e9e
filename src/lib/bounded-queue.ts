import { OverloadError } from './errors.ts';

/** Where a job stands in a queue. */
export interface Turn {
  /** All jobs of rank 0 go before those of rank 1, and so on. */
  rank: number;
  /** How many of the waiting places it takes. */
  places: number;
}

interface Line {
  jobs: { start(): void; places: number }[];
  places: number;
}

const FIRST: Turn = { rank: 0, places: 1 };

/**
 * Runs a few jobs at once. Unlike p-limit and p-queue it also refuses jobs once enough are waiting, since waiting work
 * holds memory. Each rank has that many places to itself, so a full line of one rank keeps no other out.
 */
export class BoundedQueue {
  private running = 0;
  /** By rank. */
  private readonly lines: (Line | undefined)[] = [];

  constructor(
    private readonly name: string,
    private readonly size: { running: number; waiting: number },
  ) {}

  isFull({ rank }: Turn = FIRST): boolean {
    return (this.lines[rank]?.places ?? 0) >= this.size.waiting;
  }

  overloadError(): OverloadError {
    return new OverloadError(`too many ${this.name} are waiting`);
  }

  async run<Result>(job: () => Promise<Result>, turn = FIRST): Promise<Result> {
    if (this.isFull(turn)) throw this.overloadError();
    if (this.running < this.size.running) this.running++;
    else await this.wait(turn);
    try {
      return await job();
    } finally {
      this.handOver();
    }
  }

  private wait({ rank, places }: Turn): Promise<void> {
    const line = this.lines[rank] ?? { jobs: [], places: 0 };
    this.lines[rank] = line;
    line.places += places;
    return new Promise((start) => line.jobs.push({ start, places }));
  }

  /** A waiting job takes over the slot directly, so that a job that arrives meanwhile cannot jump the queue. */
  private handOver(): void {
    const line = this.lines.find((one) => one?.jobs.length);
    const next = line?.jobs.shift();
    if (!line || !next) {
      this.running--;
      return;
    }
    line.places -= next.places;
    next.start();
  }
}
