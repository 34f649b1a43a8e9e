import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { writeConfig } from '../../scripts/lib/promshield.ts';
import { promshield } from '../support/command.ts';
import { proxy } from '../support/servers.ts';
import { said } from '../support/xml.ts';

test.each([{ warnings: ['store is away'] }, { isPartial: true }])(
  'after a reply with %j, export keeps the previous file and check --live fails',
  async (marks) => {
    let isPartial = false;
    const { url } = await proxy(undefined, (_, response) => {
      const data = { resultType: 'vector', result: [{ metric: {}, value: [1, isPartial ? '2' : '6'] }] };
      return response.end(JSON.stringify({ status: 'success', data, ...(isPartial && marks) }));
    });
    const config = writeConfig({ badges: [{ id: 'a', query: 'sum(up)' }] });
    const out = scratchFolder();
    const run = (...args) => promshield([...args, '--config', config], { PROMETHEUS_URL: url });
    expect((await run('export', '--out', out)).code).toBe(0);

    isPartial = true;
    const refused = { code: 1, output: expect.stringContaining('the reply is partial') };
    expect(await run('export', '--out', out)).toEqual(refused);
    expect(said(readFileSync(join(out, 'badges/a.svg'), 'utf8'))).toBe('a: 6');
    expect(await run('check', '--live')).toEqual(refused);
  },
);
