import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as limits from '../../src/limits.ts';

const count = (number) => number.toLocaleString('en');
const size = (bytes) => (bytes < 2 ** 20 ? `${bytes / 2 ** 10} KiB` : `${bytes / 2 ** 20} MiB`);
const queue = ({ running, waiting }) => `${running} running${waiting < Infinity ? `, ${waiting} waiting` : ''}`;

function rowsFor(all) {
  const { QUEUES, REPLY, RESULT_CACHE: results, ANSWER_CACHE: answers, CONNECTIONS, SLOW_CLIENTS } = all;
  return {
    Queries: queue(QUEUES.queries),
    'Queries for windows that a URL chooses': queue(QUEUES.visitorQueries),
    'Queries for long `reduce` windows': queue(QUEUES.longQueries),
    'Queries for status history': queue(QUEUES.historyQueries),
    'Drawings of graphs, cards and pages': queue(QUEUES.drawings),
    'PNGs of graphs and cards': queue(QUEUES.pngs),
    'PNGs of badges': queue(QUEUES.badgePngs),
    Compressions: queue(QUEUES.compressions),
    'Data that a waiting job holds': size(all.BYTES_PER_PLACE),
    'Requests in one turn of the event loop': `${all.BATCH.perTurn}, or up to ${all.BATCH.inApp} at once while over ${all.BATCH.waiting} wait`,
    'Drawing without a pause': `${all.DRAWING_BURST} ms`,
    'A reply': `${size(REPLY.instantBytes)} for a badge, ${size(REPLY.graphBytes)} for a graph's JSON, ${size(REPLY.sampleBytes)} for a picture or status history, ${size(REPLY.reducedBytes)} for \`reduce\``,
    "A reply's series": `${count(REPLY.series)} read, ${count(REPLY.keptSeries)} kept, ${count(REPLY.keptPoints)} points kept, ${size(REPLY.seriesBytes)} each`,
    'A picture, before it is read more coarsely': `${count(REPLY.picturePoints)} points, ${count(REPLY.keptColumns)} columns`,
    "A label's value": size(REPLY.labelLength),
    "A member's name": `${count(all.MEMBER_NAME_LENGTH)} characters`,
    'A template or an expression': `${count(all.FORMULA.characters)} characters, ${count(all.FORMULA.steps)} steps`,
    'Cached results': `${size(results.small)} plus ${size(results.smallPerEntry)} an entry, ${size(results.large)} for those over ${size(results.largeFrom)}, ${size(results.visitors)} for windows that a URL chooses`,
    'Cached answers': `${size(answers.configured)} plus ${size(answers.configuredPerEntry)} an entry, ${answers.oversized} that are larger than that, ${size(answers.visitors)} for those that a URL shapes`,
    'URLs with a stored reply': `${count(all.FAST_PATH.urls)} plus one an entry, of ${all.FAST_PATH.urlLength} characters`,
    Connections: count(CONNECTIONS.open),
    "A request's headers": `${size(CONNECTIONS.headerBytes)}, or 16 KiB while ${CONNECTIONS.withLargeHeaders} connections are open`,
    'Pipelined requests without an answer': `${CONNECTIONS.unanswered} on a connection, ${CONNECTIONS.pipelined} in all`,
    'Large answers that clients have not read': size(SLOW_CLIENTS.unsentBytes),
    'Connections that do not read': `${SLOW_CLIENTS.stalled} for over ${SLOW_CLIENTS.stallTime / 1000} s`,
    'Clients in the rate limiter': count(all.LIMITED_CLIENTS),
    'Wrong passwords in a minute': `${all.PASSWORD_GUESSES.visitor} from a visitor, ${all.PASSWORD_GUESSES.proxy} through a proxy`,
    'Warnings in the log': `${all.WARNINGS_A_MINUTE} a minute, each once`,
  };
}

/** For each number in the tree, its path and a copy of the tree in which it is changed. */
function* withEachChanged(tree) {
  for (const [name, value] of Object.entries(tree)) {
    if (typeof value === 'number') yield [name, { ...tree, [name]: value === 7 ? 8 : 7 }];
    if (typeof value !== 'object') continue;
    for (const [path, changed] of withEachChanged(value)) yield [`${name}.${path}`, { ...tree, [name]: changed }];
  }
}

test('the table in docs/security.md has the limits that the code has', () => {
  const [table] = /^\| What +\| Limit .*?\n\n/ms.exec(readFileSync('docs/security.md', 'utf8'));
  const lines = table.trim().split('\n').slice(2);
  const cells = lines.map((line) => line.split('|').map((cell) => cell.trim()));
  expect(Object.fromEntries(cells.map(([, what, limit]) => [what, limit]))).toEqual(rowsFor(limits));
});

test('no limit is missing from that table', () => {
  const table = JSON.stringify(rowsFor(limits));
  const changes = [...withEachChanged(limits)];
  expect(changes.length).toBeGreaterThan(40);
  expect(changes.filter(([, changed]) => JSON.stringify(rowsFor(changed)) === table).map(([path]) => path)).toEqual([]);
});
