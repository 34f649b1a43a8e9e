import { expect, test } from 'vitest';
import { AppError } from '../../src/lib/errors.ts';
import { PrometheusClient } from '../../src/prometheus/client.ts';
import { QueryCache } from '../../src/prometheus/query-cache.ts';
import { manualClock } from '../support/clock.ts';

/** Each run of a query waits in `calls` until the test settles it. */
function setUp(policy = { ttl: 5000, staleIfError: 300_000 }) {
  const clock = manualClock();
  const calls = [];
  const evicted = [];
  const listener = { onLookup() {}, onQuery() {}, onEviction: (owner) => evicted.push(owner) };
  const cache = new QueryCache(new PrometheusClient(), clock, listener, 30_000);
  const run = () =>
    new Promise((resolve, reject) => calls.push({ resolve, fail: (code) => reject(new AppError(code)) }));
  const ask = ({ isPatient = false, ...query } = {}) => {
    const outcome = cache.get({ key: 'a', run, bytes: () => 1, isSame: Object.is, ...query }, policy, isPatient);
    const seen = { value: 'waiting' };
    outcome.then(
      ({ result, isStale, revision }) => Object.assign(seen, { value: isStale ? `stale ${result}` : result, revision }),
      ({ phrase }) => Object.assign(seen, { value: phrase }),
    );
    return seen;
  };
  const settle = async (how, query) => {
    const seen = ask(query);
    if (how === 'fail') calls.at(-1).fail('unavailable');
    else if (how === 'refuse') calls.at(-1).fail('query_error');
    else calls.at(-1).resolve(how);
    await clock.advance(0);
    return seen;
  };
  return { cache, clock, calls, ask, settle, evicted };
}

test('requests share a call in flight, and its result until the ttl is over', async () => {
  const { clock, calls, ask, settle } = setUp();
  const first = ask();
  await settle('one');
  await clock.advance(4999);
  const later = ask();
  await clock.advance(1);
  expect(first.value).toBe('one');
  expect(later.value).toBe('one');
  expect(calls).toHaveLength(1);
  expect((await settle('two')).value).toBe('two');
  expect(calls).toHaveLength(2);
});

test('with a ttl of 0 each request after a call starts another, and the revision follows the result', async () => {
  const { calls, settle } = setUp({ ttl: 0, staleIfError: 0 });
  const a = await settle('same');
  const b = await settle('same');
  const c = await settle('other');
  expect(calls).toHaveLength(3);
  expect(a.revision).toBe(b.revision);
  expect(b.revision).not.toBe(c.revision);
  expect((await settle('fail')).value).toBe('Unavailable');
});

test('a failure is remembered for a second, and the last good value lasts for staleIfError', async () => {
  const { clock, calls, ask, settle } = setUp();
  await settle('good');
  await clock.advance(5000);
  expect((await settle('fail')).value).toBe('stale good');
  await clock.advance(999);
  ask();
  expect(calls.length).toBe(2);
  await clock.advance(299_001);
  expect((await settle('fail')).value).toBe('Unavailable');
  expect(calls).toHaveLength(3);
});

test("a held result's last good value lasts for staleIfError after the hold", async () => {
  const { clock, settle } = setUp({ ttl: 5000, staleIfError: 60_000 });
  await settle('held', { holdFor: 300_000 });
  await clock.advance(359_000);
  expect((await settle('fail')).value).toBe('stale held');
  await clock.advance(1000);
  expect((await settle('fail')).value).toBe('Unavailable');
});

test('staleIfError counts from the end of a long ttl', async () => {
  const { clock, settle } = setUp({ ttl: 300_000, staleIfError: 300_000 });
  await settle('good');
  await clock.advance(599_000);
  expect((await settle('fail')).value).toBe('stale good');
  await clock.advance(1000);
  expect((await settle('fail')).value).toBe('Unavailable');
});

/** The seconds, out of so many, in which a request each second leads to a call. */
async function secondsWithCalls({ clock, calls, settle }, how, seconds) {
  const called = [];
  for (let second = 0; second < seconds; second++) {
    const before = calls.length;
    await settle(how);
    if (calls.length > before) called.push(second);
    await clock.advance(1000);
  }
  return called;
}

test('a failure that will repeat is tried after twice as long each time, up to a minute', async () => {
  expect(await secondsWithCalls(setUp(), 'refuse', 200)).toEqual([0, 1, 3, 7, 15, 31, 63, 123, 183]);
});

test('an outage is tried each second', async () => {
  expect(await secondsWithCalls(setUp(), 'fail', 4)).toEqual([0, 1, 2, 3]);
});

test('a good result starts the back-off anew', async () => {
  const cache = setUp({ ttl: 0, staleIfError: 0 });
  await secondsWithCalls(cache, 'refuse', 15);
  await cache.settle('good');
  expect(await secondsWithCalls(cache, 'refuse', 4)).toEqual([0, 1, 3]);
});

test('costly queries run two at a time, and delay no badge', async () => {
  const { calls, ask, settle } = setUp();
  for (let key = 0; key < 20; key++) ask({ key: `${key}`, isCostly: true });
  expect(calls).toHaveLength(2);
  expect((await settle('badge')).value).toBe('badge');
});

test('at 3 s an image gives up while JSON waits, and the query runs on for the next request', async () => {
  const { clock, calls, ask } = setUp();
  const image = ask();
  const json = ask({ isPatient: true });
  await clock.advance(2999);
  expect(image.value).toBe('waiting');
  await clock.advance(1);
  expect(image.value).toBe('Timeout');
  expect(json.value).toBe('waiting');
  calls[0].resolve('late');
  await clock.advance(0);
  const next = ask();
  await clock.advance(0);
  expect(json.value).toBe('late');
  expect(next.value).toBe('late');
  expect(calls).toHaveLength(1);
});

test('with a last good value, nobody waits past 3 s', async () => {
  const { clock, ask, settle } = setUp();
  await settle('good');
  await clock.advance(5000);
  const json = ask({ isPatient: true });
  await clock.advance(3000);
  expect(json.value).toBe('stale good');
});

test('time in the queue counts towards the timeout', async () => {
  const { clock, calls, ask } = setUp();
  const asked = Array.from({ length: 17 }, (_, key) => ask({ key: `${key}`, isPatient: true }));
  await clock.advance(3000);
  await clock.advance(27_000);
  expect(calls).toHaveLength(16);
  expect(asked[16].value).toBe('Timeout');
});

test("visitors' windows run two at a time, are refused past the queue, and delay no badge", async () => {
  const { calls, ask, settle } = setUp();
  const windows = Array.from({ length: 35 }, (_, key) => ask({ key: `${key}`, priority: 'custom' }));
  expect(calls.length).toBe(2);
  expect((await settle('badge')).value).toBe('badge');
  expect(windows[33].value).toBe('waiting');
  expect(windows[34].value).toBe('Unavailable');
});

test("visitors' windows evict each other, and no badge", async () => {
  const { calls, ask, settle } = setUp();
  await settle('badge');
  for (let key = 0; key < 40; key++) await settle('big', { key: `${key}`, priority: 'custom', bytes: () => 500_000 });
  ask();
  expect(calls.length).toBe(41);
  ask({ key: '0', priority: 'custom' });
  expect(calls.length).toBe(42);
});

test("a configured query does not join the same one in the visitors' queue", async () => {
  const { ask, settle } = setUp();
  for (let key = 0; key < 8; key++) ask({ key: `${key}`, priority: 'custom' });
  ask({ priority: 'custom' });
  expect((await settle('own')).value).toBe('own');
});

test('a window that the gallery offers goes before made-up ones, even when their queue is full', async () => {
  const { clock, calls, ask } = setUp();
  for (let key = 0; key < 40; key++) ask({ key: `${key}`, priority: 'custom' });
  const offered = ask({ priority: 'offered' });
  calls[0].resolve('first');
  await clock.advance(0);
  calls[2].resolve('next');
  await clock.advance(0);
  expect(offered.value).toBe('next');
});

const MIB = 2 ** 20;

test('large results push out only each other, and a fresh one that goes is reported', async () => {
  const { clock, settle, evicted } = setUp();
  const large = (key) => ({ key, owner: key, bytes: () => 3.5 * MIB });
  await settle('small');
  for (const key of 'bcde') await settle('large', large(key));
  await settle('huge', { key: 'f', owner: 'f', bytes: () => 13 * MIB });
  expect(evicted).toEqual(['b', 'f']);
  await clock.advance(5000);
  await settle('large', large('g'));
  expect(evicted).toEqual(['b', 'f']);
  expect((await settle('fail')).value).toBe('stale small');
});

test('the cache takes the size of a new config, and keeps what it has', async () => {
  const { cache, calls, ask, settle, evicted } = setUp();
  await settle('kept');
  cache.resize(2000);
  for (let key = 0; key < 600; key++) await settle('small', { key: `${key}`, bytes: () => 15_000 });
  ask();
  expect([calls.length, evicted.length]).toEqual([601, 0]);
  cache.resize(1);
  expect(evicted.length).toBeGreaterThan(150);
});

test('a clock that is set back prolongs neither a result nor a last good value', async () => {
  const { clock, settle } = setUp();
  await settle('old');
  await clock.advance(-3_600_000);
  await clock.advance(5000);
  expect((await settle('fail')).value).toBe('stale old');
  await clock.advance(300_000);
  expect((await settle('fail')).value).toBe('Unavailable');
});
