// Every bound on what a visitor or a reply from Prometheus can cost. The table in docs/security.md is tested against it.
import type { Turn } from './lib/bounded-queue.ts';
import { SECOND } from './lib/duration.ts';

const KIB = 1024;
const MIB = 1024 * KIB;

/**
 * Whose work goes first in a queue, from first to last. The less of a request the config decides, the more of its kind a
 * stranger can make up.
 *
 * - `configured`: the config decides all of it, as for `/graphs/cpu`.
 * - `offered`: the URL takes one of the few choices that the gallery offers, such as `?theme=dark`.
 * - `guessedAddress`: the answer shows the site's address, which without PUBLIC_URL comes from the Host header.
 * - `custom`: anything else, such as `?width=612`.
 */
export const PRIORITIES = ['configured', 'offered', 'guessedAddress', 'custom'] as const;
export type Priority = (typeof PRIORITIES)[number];

/** How many jobs run at once, and how many may wait at each priority. One more is refused as Unavailable. */
export const QUEUES = {
  /** A README's badges are asked for together, and Prometheus runs 20 queries at once by default. */
  queries: { running: 16, waiting: 512 },
  /** Windows that a URL chooses have their own queue, so that they never delay a configured query. A result can take over 1 MiB. */
  visitorQueries: { running: 2, waiting: 32 },
  /** A badge that reduces a long window takes hundreds of requests, and would hold a place above for seconds. */
  longQueries: { running: 2, waiting: 512 },
  /** Each service set waits with two queries at most, so the config bounds these. */
  historyQueries: { running: 2, waiting: Infinity },
  /** Graphs, cards and pages are drawn on the event loop. A page of the gallery asks for 60 pictures at once. */
  drawings: { running: 1, waiting: 64 },
  /** Turning a graph or a card into pixels runs on another thread, and takes some MiB while it does. */
  pngs: { running: 1, waiting: 64 },
  /** A badge's pixels are few, so it does not wait behind a large PNG. */
  badgePngs: { running: 1, waiting: 64 },
  /** Each takes 256 KiB while it runs. An answer that finds this queue full goes out uncompressed. */
  compressions: { running: 1, waiting: 16 },
};

/** A waiting job takes one more place in its queue for each so many bytes that it keeps in memory. */
export const BYTES_PER_PLACE = 64 * KIB;

export function turnFor(priority: Priority, heldBytes = 0): Turn {
  return { rank: PRIORITIES.indexOf(priority), places: 1 + Math.floor(heldBytes / BYTES_PER_PLACE) };
}

export const BATCH = {
  /** So many requests enter the app in one turn of the event loop. A badge that needs a query waits for several turns. */
  perTurn: 8,
  /** Past this the oldest is served at once. More would outlive V8's young generation, and grow the heap by 20 MiB. */
  waiting: 96,
  /** That stops while so many are in the app, where a request that waits for a query takes several times the memory. */
  inApp: 32,
};

/** Once drawing has kept the event loop busy for this many milliseconds, it pauses for as long as it ran. */
export const DRAWING_BURST = 50;

/** The bytes of query results that are kept. The least recently used goes first. */
export const RESULT_CACHE = {
  /** A result above this size is large, and is kept apart, so that it cannot push out a badge's last good value. */
  largeFrom: 16 * KIB,
  small: 6 * MIB,
  smallPerEntry: 2 * KIB,
  /** This holds six families of 1,000 members with their sparklines. */
  large: 12 * MIB,
  /** For windows that a URL chooses. */
  visitors: 2 * MIB,
};

/** The bytes of finished answers that are kept. The least recently used goes first. */
export const ANSWER_CACHE = {
  configured: 5 * MIB,
  configuredPerEntry: 4 * KIB,
  /** So many configured answers are kept that are too large for the above, such as the JSON of 2,000 services. */
  oversized: 2,
  /** For every other priority, so that made-up URLs cannot push out a configured answer. */
  visitors: 2 * MIB,
};

/** The fast path remembers the headers of so many URLs, and of one more for each entry. */
export const FAST_PATH = { urls: 1024, urlLength: 512 };

/** A reply from Prometheus that is past one of these is a Query Error, and is not read any further. */
export const REPLY = {
  instantBytes: 2 * MIB,
  graphBytes: 16 * MIB,
  /** For the points of a picture, and the samples of a day of the status page. They are not kept. */
  sampleBytes: 64 * MIB,
  /** For 2,000 points of each series of a badge that reduces a window. They are not kept either. */
  reducedBytes: 256 * MIB,
  /** The most that one series, or everything around the series, may take, since that is parsed in one go. */
  seriesBytes: 1 * MIB,
  /** Each costs time to read, also where it is dropped. */
  series: 50_000,
  /** Each takes some hundred bytes for as long as its result is cached. */
  keptSeries: 10_000,
  /** A point of a graph's JSON takes 12 bytes. */
  keptPoints: 120_000,
  /** A picture is read with a coarser step past either of these. A column takes 24 bytes, and its points are not kept. */
  picturePoints: 1_000_000,
  keptColumns: 120_000,
  /** A label's value is copied into pages and pictures, often several times. */
  labelLength: 16 * KIB,
};

/** A series with a longer name is no member of its family. The gallery repeats a name in each of its snippets. */
export const MEMBER_NAME_LENGTH = 1024;

/** One run of a template or an expression. It runs on the event loop, and labels can make a harmless one explode. */
export const FORMULA = { characters: 65_536, steps: 20_000 };

export const CONNECTIONS = {
  open: 1024,
  /** A login proxy's cookies can be more than Node's own limit of 16 KiB. */
  headerBytes: 64 * KIB,
  /** Unfinished headers are held in memory, so only so many connections get that larger limit. */
  withLargeHeaders: 128,
  /** The requests of one connection that have no answer yet. A client that pipelines can send thousands at once. */
  unanswered: 32,
  /** The requests of all connections together that wait behind an earlier one of their own connection. */
  pipelined: 512,
};

/** For clients that do not read their answers. */
export const SLOW_CLIENTS = {
  unsentBytes: 4 * MIB,
  /** A connection is stalled once a large answer has waited this long for it. */
  stallTime: 5 * SECOND,
  /** Each holds a full send buffer in the kernel, which a container's memory limit counts. */
  stalled: 16,
};

/** The addresses that a rate limit remembers. */
export const LIMITED_CLIENTS = 10_000;

/** Wrong passwords in a minute, from one visitor and through one proxy. */
export const PASSWORD_GUESSES = { visitor: 10, proxy: 100 };

/** A visitor can repeat a failure at will, and must not fill the log with it. */
export const WARNINGS_A_MINUTE = 60;
