import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { getPrometheus } from '../../scripts/lib/get-prometheus.ts';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { listening } from '../support/servers.ts';

const RELEASE = `prometheus-3.5.0.${process.platform}-${process.arch.replace('x64', 'amd64')}`;

function folderWithPrograms(folder = scratchFolder()) {
  mkdirSync(folder, { recursive: true });
  for (const name of ['prometheus', 'promtool']) writeFileSync(join(folder, name), '#!/bin/sh\n', { mode: 0o755 });
  return folder;
}

/** A machine without apt or Prometheus, and a release server whose checksum may be wrong. */
async function setUp(isIntact) {
  const work = scratchFolder();
  const path = scratchFolder();
  const cache = scratchFolder();
  folderWithPrograms(join(work, RELEASE));
  const archive = execFileSync('tar', ['-czf', '-', RELEASE], { cwd: work });
  const sum = createHash('sha256')
    .update(isIntact ? archive : 'other')
    .digest('hex');
  const server = await listening(
    createServer(({ url }, response) => response.end(url.endsWith('.txt') ? `${sum}  ${RELEASE}.tar.gz\n` : archive)),
  );
  const lines = [];
  const search = {
    variables: { PATH: path, XDG_CACHE_HOME: cache },
    releasesUrl: server.url,
    say: (line) => lines.push(line),
  };
  return { search, server, lines, cache: join(cache, 'promshield') };
}

test('the release is downloaded with progress, and then found in the cache', async () => {
  const { search, server, lines, cache } = await setUp(true);
  const tools = { prometheus: join(cache, 'prometheus'), promtool: join(cache, 'promtool') };
  expect(await getPrometheus(search)).toEqual(tools);
  expect(lines.at(-1)).toContain('100%');
  server.stop();
  expect(await getPrometheus(search)).toEqual(tools);
});

test('a wrong checksum leaves nothing behind, and the error says how to install', async () => {
  const { search, cache } = await setUp(false);
  await expect(getPrometheus(search)).rejects.toThrow(/does not match its checksum.*Install it/s);
  expect(readdirSync(cache)).toEqual([]);
});

test('PROMETHEUS_BIN comes before PATH, and must exist', async () => {
  const named = folderWithPrograms();
  const PATH = folderWithPrograms();
  const find = async (variables) => (await getPrometheus({ variables })).promtool;
  expect(await find({ PATH })).toBe(join(PATH, 'promtool'));
  expect(await find({ PATH, PROMETHEUS_BIN: join(named, 'prometheus') })).toBe(join(named, 'promtool'));
  await expect(find({ PATH, PROMETHEUS_BIN: join(named, 'none') })).rejects.toThrow('no executable file');
});
