import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { freePort, scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { BIN, startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { promshield } from '../support/command.ts';
import { family, series } from '../support/promql.ts';
import { certificate, listening } from '../support/servers.ts';
import { said } from '../support/xml.ts';

let connected;
beforeAll(async () => {
  connected = { PROMETHEUS_URL: (await startPrometheus()).url };
});

const good = () => writeConfig({ metrics: [{ name: 'a', query: 'vector(1)' }] });

describe('starting', () => {
  test.each([
    [['--help'], 0, 'Usage: promshield'],
    [['--version'], 0, JSON.parse(readFileSync('package.json', 'utf8')).version],
    [['-jsonschema'], 0, '"publicLabels"'],
    [['chek'], 2, 'did you mean "check"?'],
    [['check', '--lve'], 2, 'Did you mean --live?'],
    [['serve', '--strict'], 2, "unknown option '--strict'"],
    [['help'], 0, 'promshield init --prometheus'],
    [['help', 'init'], 0, 'Usage: promshield init'],
    [['help', 'int'], 2, 'did you mean "init"?'],
    [['-h', 'export'], 0, 'Usage: promshield export'],
    [['-help'], 0, 'Usage: promshield [command]'],
    [['check', '-version'], 0, JSON.parse(readFileSync('package.json', 'utf8')).version],
    [['schema', '--config', 'unread.yaml'], 0, '"publicLabels"'],
    [['--strict', '--config', 'export', 'check'], 1, 'cannot read export'],
    [['-c', 'missing.yaml'], 1, 'cannot read missing.yaml'],
    [['lab.yaml'], 2, 'a config file goes after --config'],
    [['check', 'lab.yaml'], 2, 'a config file goes after --config'],
    [['check', '--config', '--live'], 2, '--config needs a value'],
    [['--config'], 2, 'argument missing'],
    [['--port', '80a'], 2, 'A port is from 0 to 65535'],
    [['init', '--promethus=http://bob:hunter2@host'], 2, "unknown option '--promethus'\n"],
    [['export'], 2, 'export needs --out DIR'],
    [['-config', 'missing.yaml'], 1, 'cannot read missing.yaml: there is no such file'],
    [['-config=src'], 1, 'it is a folder'],
  ])('%j exits with %d', async (args, code, text) => {
    const result = await promshield(args);
    expect(result).toEqual({ code, output: expect.stringContaining(text) });
    expect(result.output).not.toMatch(/^\s+at /m);
  });

  test("a command's help is about that command alone", async () => {
    const { output } = await promshield(['check', '--help']);
    expect(output).toContain('--strict');
    expect(output).not.toMatch(/--out|--force|--port/);
  });

  test('a mistake stops the start with its cause alone', async () => {
    const { port } = await listening(createServer());
    const refusal = async (file, variables) => {
      const { code, output } = await promshield([], { CONFIG_PATH: file, ...variables });
      return `${code} ${output.replaceAll(file, 'FILE')}`;
    };
    expect(await refusal(good(), { ...connected, SERVER_PORT: '0', HEALTH_PORT: `${port}` })).toBe(
      `1 promshield: port ${port} is already in use; set HEALTH_PORT to a free one\n`,
    );
    expect(await refusal(good(), { LOG_LEVEL: 'loud' })).toBe(
      '1 promshield: LOG_LEVEL must be one of debug, info, warn, error, not "loud"\n',
    );
    expect(await refusal(good(), {})).toMatch(
      /^1 FILE:1:1: error: Prometheus is not named: set PROMETHEUS_URL.*\npromshield: FILE has 1 error\n$/,
    );
    expect(await refusal(writeConfig('#'.repeat(5 * 1024 * 1024 + 1)), {})).toBe(
      '1 promshield: FILE is larger than the limit of 5 MiB\n',
    );
  });

  test('HTTPS on the public listener, which health asks when there is no other', async () => {
    const { cert, certFile, keyFile } = certificate();
    // As PowerShell saves it.
    writeFileSync(keyFile, `\ufeff${readFileSync(keyFile, 'utf8')}`, 'utf16le');
    const variables = {
      ...connected,
      SERVER_PORT: `${await freePort()}`,
      TLS_CERT_FILE: certFile,
      TLS_KEY_FILE: keyFile,
    };
    const gateway = await startPromshield(good(), variables);
    const [response] = await once(get(`${gateway.url.replace('http', 'https')}/a`, { ca: cert }), 'response');
    expect(response.resume().statusCode).toBe(200);
    const health = async (more) => (await promshield(['health'], { ...variables, ...more })).code;
    const second = { HEALTH_PORT: new URL(gateway.healthUrl).port };
    expect(await health(second)).toBe(0);
    expect(await health({ METRICS_ENABLED: 'false' })).toBe(0);
    expect(await gateway.stop('SIGTERM')).toBe(0);
    expect(await health(second)).toBe(1);
  });
});

describe('check', () => {
  test('finds ./config.yaml, needs no Prometheus, and fails on warnings only if strict', async () => {
    const folder = scratchFolder();
    writeConfig('metrics: [{ name: a, query: "sum(" }]', join(folder, 'config.yaml'));
    expect(await promshield(['check'], {}, folder)).toEqual({
      code: 0,
      output: expect.stringMatching(
        /^config.yaml:1:\d+: warning.*\nconfig.yaml: 1 entry, 0 graphs, 0 errors, 1 warning\n$/,
      ),
    });
    expect((await promshield(['check', '--strict'], {}, folder)).code).toBe(1);
  });

  test('--live shows each value and the labels that it would publish', async () => {
    const query = series(5, { node: 'a', ip: '10.0.0.1', version: '2' });
    const metrics = [
      { name: 'open', query, color: 'red' },
      { name: 'listed', query, publicLabels: ['node'] },
      { name: 'closed', query, formats: ['badge'] },
      { name: 'worded', query, publicLabels: [], valueTemplate: 'v{{labels.version}}' },
      { name: 'title', query, label: 'CPU' },
      { name: 'several', query: family('node', ['a', 'b']), publicLabels: [] },
      { name: 'none', query: 'nothing' },
      { name: 'fails', query: 'rate(1)' },
    ];
    const { code, output } = await promshield(['check', '--live', '--config', writeConfig({ metrics })], connected);
    expect(code).toBe(1);
    expect(
      output
        .replace(/\d+ ms/g, 'N ms')
        .split('\n')
        .slice(0, -2),
    ).toEqual([
      '[1/8] open: "5", red, 1 series, N ms',
      '    publishes labels: ip, node, version',
      '[2/8] listed: "5", no colour, 1 series, N ms',
      '    publishes labels: node',
      '[3/8] closed: "5", no colour, 1 series, N ms',
      '    publishes no labels',
      '[4/8] worded: "v2", no colour, 1 series, N ms',
      '    publishes labels: version',
      '[5/8] title: "no data", lightgrey, 1 series, N ms',
      '    publishes labels: ip, node, version',
      `    warning: label "CPU" is not in the result, which has ip, node, version; for the badge's left text, write "title: CPU"`,
      '[6/8] several: "1", no colour, 2 series, N ms',
      '    publishes no labels',
      '    warning: several series, of which only the first is shown; aggregate them, or use each',
      '[7/8] none: "no data", lightgrey, 0 series, N ms',
      '    publishes no labels',
      '    warning: no data; check the query, or set noData',
      '[8/8] fails: Query Error, N ms',
      expect.stringMatching(/^ {4}error: HTTP 400: .*expected type range vector/),
    ]);
  });
});

test('schema fails where the disk takes only a part of it', () => {
  const script = 'ulimit -f 1; exec "$0" schema > "$1"';
  const { status, stderr } = spawnSync('sh', ['-c', script, BIN, join(scratchFolder(), 'schema.json')]);
  expect([status, String(stderr)]).toEqual([1, expect.stringContaining('cannot write the schema')]);
});

describe('export', () => {
  const filesIn = (folder) =>
    readdirSync(folder, { recursive: true })
      .filter((file) => /\.(svg|json|html|tmp)$/.test(file))
      .sort();

  test('label values stay inside the folder and apart, and formats are honoured', async () => {
    const folder = scratchFolder();
    const values = ['../x', 'a/b', 'Node', 'node', '..'];
    const metrics = [
      { name: 'f', query: family('v', values), each: 'v', formats: ['badge'] },
      { name: '../up', query: 'vector(1)' },
      { name: 'raw', query: 'vector(1)', formats: ['raw'] },
    ];
    const config = writeConfig({ metrics, graphs: [{ id: 'g', query: 'vector(1)' }] });
    expect((await promshield(['export', '--config', config, '--out', join(folder, 'out')], connected)).code).toBe(0);
    const files = filesIn(folder);
    expect(files.map((file) => file.replace(/~\w{8}/, '~'))).toEqual(
      [
        'badges/_._up~.json',
        'badges/_._up~.svg',
        'badges/f/Node~.svg',
        'badges/f/_._x~.svg',
        'badges/f/__~.svg',
        'badges/f/a_b~.svg',
        'badges/f/node.svg',
        'graphs/g.svg',
        'graphs/g~phone.svg',
        'index.html',
      ].map((file) => `out/${file}`),
    );
    const members = files
      .filter((file) => file.includes('/f/'))
      .map((file) => said(readFileSync(join(folder, file), 'utf8')));
    expect(members.sort()).toEqual(values.map((value, index) => `${value}: ${index + 1}`).sort());
  });

  test('a failing entry keeps its previous files, and the others are written', async () => {
    const out = scratchFolder();
    const run = (...queries) =>
      promshield(
        [
          'export',
          '--out',
          out,
          '--config',
          writeConfig({ metrics: queries.map((query, index) => ({ name: `e${index}`, query })) }),
        ],
        connected,
      );
    await run('1', '2');
    expect(await run('sum((', '3')).toEqual({ code: 1, output: expect.stringContaining('e0: Query Error') });
    expect(
      ['e0', 'e1'].map((name) => JSON.parse(readFileSync(join(out, `badges/${name}.json`), 'utf8')).message),
    ).toEqual(['1', '3']);
    expect(filesIn(out).length).toBe(5);
  });

  describe('over an earlier export', () => {
    const run = (out, config, ...flags) =>
      promshield(['export', '--out', out, '--config', writeConfig(config), ...flags], connected);
    const badge = (id, query = 'vector(1)', more = {}) => ({ id, query, formats: ['badge'], ...more });
    const members = (...values) => badge('f', family('v', values), { each: 'v' });
    const status = { days: 1, services: [{ source: 'up', match: '{job="none"}' }] };

    test('what is no longer published is counted, and only --prune deletes it', async () => {
      const out = scratchFolder();
      await run(out, { badges: [badge('a'), badge('gone'), badge('edited'), members('x', 'y')] });
      writeFileSync(join(out, 'badges/edited.svg'), 'mine now');
      writeFileSync(join(out, 'badges/mine.svg'), 'mine');
      const fewer = { badges: [badge('a'), members('x')] };
      expect((await run(out, fewer)).output).toMatch(/warning: .* 2 files .*--prune/);
      expect(filesIn(out)).toHaveLength(7);
      expect((await run(out, fewer, '--prune')).output).toContain('deleted 2');
      expect(filesIn(out)).toEqual([
        'badges/a.svg',
        'badges/edited.svg',
        'badges/f/x.svg',
        'badges/mine.svg',
        'index.html',
      ]);
      await run(out, { badges: [badge('a')] }, '--prune');
      expect(readdirSync(join(out, 'badges'))).not.toContain('f');
    });

    test.each(['sum((', 'vector(1) > 2'])(
      '--prune keeps the members of a family whose query is now %s',
      async (query) => {
        const out = scratchFolder();
        await run(out, { badges: [members('x')] });
        await run(out, { badges: [badge('f', query, { each: 'v' })] }, '--prune');
        expect(filesIn(out)).toContain('badges/f/x.svg');
      },
    );

    test("--prune keeps the services' files when Prometheus has lost its data", async () => {
      const now = Math.floor(Date.now() / 1000);
      const history = [{ series: 'up{job="nas"}', from: now - 3600, to: now, step: 60, value: () => 1 }];
      const before = { PROMETHEUS_URL: (await startPrometheus({ history })).url };
      const config = { status: { days: 1, services: [{ source: 'up', match: '{job="nas"}' }] } };
      const out = scratchFolder();
      await promshield(['export', '--out', out, '--config', writeConfig(config)], before);
      const written = filesIn(out);
      expect(written).toContain('status/nas/health.svg');
      await run(out, config, '--prune');
      expect(filesIn(out)).toEqual(written);
    });

    test('what an export without a record has left is counted, and stays', async () => {
      const out = scratchFolder();
      await run(out, { badges: [badge('a'), badge('gone')] });
      rmSync(join(out, '.promshield-export'));
      const { output } = await run(out, { badges: [badge('a')] }, '--prune');
      expect(output).toMatch(/warning: .* 1 file .*badges\/gone.svg.*--prune leaves/);
      expect(filesIn(out)).toContain('badges/gone.svg');
    });

    test('--prune deletes the pages that have since got a password', async () => {
      const out = scratchFolder();
      await run(out, { status });
      await run(out, { status, auth: { username: 'me', password: 'secret' } }, '--prune');
      expect(filesIn(out)).toEqual(['status/health.json', 'status/health.svg']);
    });

    test("a site's own status page stays, and the record names nothing", async () => {
      const out = scratchFolder();
      await run(out, { status, badges: [badge('private', 'vector(1)', { hidden: true })] });
      writeFileSync(join(out, 'status/index.html'), 'mine');
      expect((await run(out, { status })).output).toContain('status/index.html is not from promshield');
      expect(readFileSync(join(out, 'status/index.html'), 'utf8')).toBe('mine');
      expect(readFileSync(join(out, '.promshield-export'), 'utf8')).not.toContain('private');
    });
  });

  describe('with auth', () => {
    async function exportWith(protect) {
      const out = scratchFolder();
      const config = writeConfig({
        auth: { username: 'me', password: `$\{UNSET}`, protect },
        badges: [{ id: 'a', query: 'vector(1)' }],
        cards: [{ id: 'c', items: ['a'] }],
        status: { days: 1, services: [{ source: 'up', match: '{job="none"}' }] },
      });
      const { code, output } = await promshield(['export', '--config', config, '--out', out], connected);
      const skipped = [...output.matchAll(/^warning: (.*) (is|are) skipped, because auth protects/gm)];
      const files = readdirSync(out, { recursive: true }).filter((file) => /\w\./.test(file));
      return {
        code,
        namesServices: output.includes('name the services'),
        skipped: skipped.map(([, name]) => name),
        files: files.sort(),
      };
    }

    test('protected pages are skipped with a warning, and the badges are written', async () => {
      expect(await exportWith('pages')).toEqual({
        code: 0,
        namesServices: true,
        skipped: ['the pages of status', 'gallery'],
        files: [
          'badges/a.json',
          'badges/a.svg',
          ...['', '~dark', '~dark~phone', '~light', '~light~phone'].map((look) => `cards/c${look}.svg`),
          'status/health.json',
          'status/health.svg',
        ],
      });
    });

    test('nothing is written where everything is protected', async () => {
      expect(await exportWith('all')).toEqual({
        code: 0,
        namesServices: false,
        skipped: ['a', 'status', 'cards/c', 'gallery'],
        files: [],
      });
    });
  });

  test('a folder that cannot be written is an error with its cause', async () => {
    const out = join(scratchFolder(), 'file');
    writeFileSync(out, '');
    expect(await promshield(['export', '--out', out, '--config', good()], connected)).toEqual({
      code: 1,
      output: expect.stringContaining('ENOTDIR'),
    });
  });
});
