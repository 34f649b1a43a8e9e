import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { freePort, run, scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { BIN } from '../../scripts/lib/promshield.ts';
import { everything } from '../init/support/labs.ts';
import { host, kubeNode, without } from '../init/support/parts.ts';
import { testApp } from '../support/app.ts';
import { promshield } from '../support/command.ts';
import { listening, proxy } from '../support/servers.ts';
import { composeHost, counter, gauge, k3s, kubePrometheusStack, NOW, twoMachines } from '../support/setups.ts';

async function init(url, args = [], variables = {}) {
  const file = join(scratchFolder(), 'lab.yaml');
  const result = await promshield(['init', '-c', file, ...(url ? ['--prometheus', url] : []), ...args], variables);
  return { ...result, file, text: existsSync(file) ? readFileSync(file, 'utf8') : undefined };
}

const checkLive = (file, variables) => promshield(['check', '--strict', '--live', '-c', file], variables);
const CLEAN = { code: 0, output: expect.stringContaining('0 errors, 0 warnings') };
const imagePaths = (output) =>
  [...output.matchAll(/!\[.*?\]\(http:\/\/localhost:8080(.*?)\)/g)].map(([, path]) => path);

const UPTIME = '3d 5h';
const DEBIAN = 'Debian GNU/Linux 12 (bookworm)';
const TOTALS = { uptime: UPTIME, cpu: '20%', memory: '40%', network: '500 kB/s' };
const DISKS = { 'disk/atlas': '25%', 'disk/boreas': '90%' };
const CLUSTER = { nodes: '2', pods: '3', age: '1y 35d' };
const byInstance = (name) => ({ instance: `${name}:9100` });

describe.each([
  [
    'kube-prometheus-stack',
    kubePrometheusStack(),
    {
      kubernetes: 'v1.32.1',
      talos: 'v1.9.2',
      flux: 'v2.5.1',
      os: 'Talos (v1.9.2)',
      ...CLUSTER,
      ...TOTALS,
      ...DISKS,
      power: '200 W',
      alerts: '1',
    },
  ],
  [
    'k3s',
    k3s(),
    { kubernetes: 'v1.31.4+k3s1', os: DEBIAN, ...CLUSTER, ...TOTALS, ...DISKS, power: '150 W', alerts: '0' },
  ],
  [
    'a Compose host',
    composeHost(),
    { os: DEBIAN, uptime: UPTIME, cpu: '50%', memory: '75%', 'disk/atlas': '25%', network: '200 kB/s', power: '95 W' },
  ],
  [
    'kube-state-metrics alone',
    kubePrometheusStack().filter(({ series }) => series.startsWith('kube_')),
    { kubernetes: 'v1.31.9', talos: 'v1.9.2', os: 'Talos (v1.9.2)', ...CLUSTER },
  ],
  ['node in place of instance', twoMachines((node) => ({ node })), { os: DEBIAN, ...TOTALS, ...DISKS }],
  [
    'an allow-list without host names and busy modes',
    without(
      /uname|mode="(user|system)"/,
      twoMachines((node) => ({ ...byInstance(node), node })),
    ),
    { os: DEBIAN, ...TOTALS, ...DISKS },
  ],
  ['no name for a host', without(/uname/, twoMachines(byInstance)), { os: DEBIAN, ...TOTALS, disk: '90%' }],
  ['two machines of one name', twoMachines(byInstance, { name: 'pi' }), { os: DEBIAN, ...TOTALS, 'disk/pi': '90%' }],
  [
    'a UPS over SNMP, and pods whose labels were renamed',
    [
      gauge('upsAdvOutputActivePower', { instance: 'ups' }, 310),
      ...['a', 'b'].map((pod) => gauge('kube_pod_status_phase', { pod: 'ksm', exported_pod: pod, phase: 'Running' })),
    ],
    { pods: '2', power: '310 W' },
  ],
  [
    'k3s without kube-state-metrics',
    [
      ['a:6443', 'a', 7],
      ['a:10250', 'a', 7],
      ['b:10250', 'b', 4],
    ].flatMap(([instance, node, pods]) => [
      gauge('kubelet_node_name', { instance, node }),
      gauge('kubelet_running_pods', { instance }, pods),
    ]),
    { nodes: '2', pods: '11' },
  ],
  ['a graphics card', [gauge('node_hwmon_power_watt', { instance: 'pc', chip: 'gpu' }, 30)], { power: '30 W' }],
  [
    'two scrape targets that may be one machine',
    ['a', 'b'].flatMap((name) => host(name, { boot: NOW - 90_600 })),
    {
      uptime: '1d 1h',
      'cpu/a': '10%',
      'cpu/b': '10%',
      'memory/a': '50%',
      'memory/b': '50%',
      'network/a': '1 kB/s',
      'network/b': '1 kB/s',
    },
  ],
])('%s', (_, history, expected) => {
  let written;
  let app;
  beforeAll(async () => {
    const prometheus = await startPrometheus({ history });
    written = await init(prometheus.url);
    app = await testApp(written.text ?? written.output, prometheus.url);
    return () => prometheus.stop();
  });

  test('every recipe gives the value worked out by hand', async () => {
    const values = {};
    for (const path of imagePaths(written.output).filter((image) => image.startsWith('/badges/'))) {
      values[path.slice('/badges/'.length)] = (await app.json(`${path}?format=shields`)).message;
    }
    expect(values).toEqual(expected);
  });

  test('the file passes check --strict --live', async () => {
    expect(await checkLive(written.file)).toEqual(CLEAN);
  });

  test('every image in the Markdown is drawn, and shows no address', async () => {
    for (const path of imagePaths(written.output)) {
      const { headers, body } = await app.get(path);
      expect(headers['cache-control'], path).toMatch(/^public/);
      expect(body, path).not.toMatch(/:9100|no data/);
    }
  });

  test('each entry has a title, an icon and no public label, and is in the gallery', () => {
    for (const entry of app.config.entries.values()) {
      expect(entry.title ?? entry.memberTitle).toBeDefined();
      expect(entry.style.icon).toBeDefined();
      expect(entry.visibility).toMatchObject({ isListed: true, labels: entry.each ?? [] });
    }
  });
});

test('with every exporter the card has 12 tiles, the graphs have its width, and totals say what they count', async () => {
  const { url } = await startPrometheus({ history: everything() });
  const { text, output } = await init(url);
  const { get } = await testApp(text, url);
  expect(parse(text).cards[0].items.join(' ')).toBe(
    'cpu memory network power nodes pods guests containers alerts uptime kubernetes talos',
  );
  const widthOf = async (path) => /width="(\d+)"/.exec((await get(path)).body)[1];
  expect(await widthOf('/graphs/cpu.svg')).toBe(await widthOf('/cards/overview.svg'));
  const counted = '2 machines in the cluster; left out: 1 machine outside the cluster, 1 Windows machine';
  expect(output).toContain(`20%  (${counted})`);
  expect(text).toContain(`# Counts ${counted}.\n  - id: cpu`);
});

test.each([
  [[true, true], { message: '2', color: 'green' }],
  [[true, false], { message: '1', color: 'orange' }],
  [[false, false], { message: '0', color: 'red' }],
])('nodes that are ready %j give %j', async (states, expected) => {
  const { url } = await startPrometheus({
    history: states.flatMap((isReady, index) => kubeNode(`k${index}`, { isReady })),
  });
  const { json } = await testApp((await init(url)).text, url);
  expect(await json('/badges/nodes?format=shields')).toMatchObject(expected);
});

test('--status names the services that share a name, and writes no secret', async () => {
  const targets = ['http://nas:8096', 'http://nas:5000/login', 'http://nas:81/?token=sesame', 'https://example.org'];
  const { url } = await startPrometheus({ history: targets.map((instance) => gauge('probe_success', { instance })) });
  const { text } = await init(url, ['--status']);
  const names = { 'http://nas:8096': 'nas:8096', 'http://nas:5000/login': 'nas:5000' };
  expect(parse(text).status.services[0].names).toEqual(names);
  expect(text).not.toContain('sesame');
});

test('CPU is right in the first minutes of a Prometheus', async () => {
  const young = (mode, share) => ({ ...counter('node_cpu_seconds_total', { cpu: '0', mode }, share), from: NOW - 60 });
  const { url } = await startPrometheus({ history: [young('idle', 0.9), young('user', 0.1)] });
  expect((await init(url)).output).toMatch(/cpu +10%/);
});

describe('on a host with probes', () => {
  let url;
  beforeAll(async () => {
    ({ url } = await startPrometheus({ history: composeHost() }));
  });

  test('it says what it skipped and why, and what to run next', async () => {
    const { output, file } = await init(url);
    expect(output).toMatch(/age +skipped: needs kube-state-metrics: kube_node_created is missing\n/);
    expect(output).toContain(`promshield.js serve --config ${file}\n`);
    expect(output).toContain('![Home lab](http://localhost:8080/cards/overview)');
  });

  test('the graphs are of CPU, memory and network, over a day', async () => {
    const { graphs } = parse((await init(url)).text);
    expect(graphs).toMatchObject(['cpu', 'memory', 'network'].map((id) => ({ id, last: '24h', publicLabels: [] })));
  });

  test('the status page is a comment, which works once it is uncommented', async () => {
    const { text } = await init(url);
    expect(parse(text).status).toBeUndefined();
    expect(text).not.toContain('private.example.org');
    const { json } = await testApp(text.slice(text.indexOf('# status:')).replace(/^# /gm, ''), url);
    expect((await json('/status?format=json')).services).toMatchObject([{ name: 'private.example.org' }]);
  });

  test('--status writes it, with 14 days although the history is short', async () => {
    const { text, file } = await init(url, ['--status']);
    expect(parse(text).status).toEqual({ days: 14, services: [{ source: 'blackbox', match: '{instance!=""}' }] });
    expect((await promshield(['check', '--live', '-c', file])).code).toBe(0);
  });

  test('the next command is the installed one, and never npx', async () => {
    const program = join(scratchFolder(), 'promshield');
    symlinkSync(BIN, program);
    const nextCommand = async (variables) => {
      const env = { PATH: process.env.PATH, ...variables };
      const running = run(program, ['init', '--prometheus', url], { cwd: scratchFolder(), env });
      await running.exited;
      return /^ {2}(.* serve)$/m.exec(running.output())[1];
    };
    expect(await nextCommand({})).toBe('promshield serve');
    expect(await nextCommand({ npm_command: 'exec' })).toBe(`node ${program} serve`);
  });

  test('the first line names a schema that is there', async () => {
    const { text, file } = await init(url);
    const [, path] = /^# yaml-language-server: \$schema=(.+)\n/.exec(text);
    expect(readFileSync(join(dirname(file), path), 'utf8')).toBe((await promshield(['schema'])).output);
  });

  test('a file that cannot grow keeps its content, and a link and a mode are kept', async () => {
    const folder = scratchFolder();
    const [file, link] = [join(folder, 'real.yaml'), join(folder, 'link.yaml')];
    writeFileSync(file, '# mine');
    chmodSync(file, 0o600);
    symlinkSync(file, link);
    const args = ['init', '--prometheus', url, '--force', '-c', link];
    expect(await run('sh', ['-c', 'ulimit -f 1; exec "$0" "$@"', BIN, ...args], {}).exited).toBe(1);
    expect([readFileSync(file, 'utf8'), readdirSync(folder)]).toEqual(['# mine', ['link.yaml', 'real.yaml']]);
    await promshield(args);
    expect([lstatSync(link).isSymbolicLink(), statSync(file).mode & 0o777]).toEqual([true, 0o600]);
    expect(readFileSync(file, 'utf8')).toContain('id: cpu');
  });

  describe('with a config that has a token', () => {
    const variables = { TOKEN: 'open-sesame' };
    async function existingConfig(rest) {
      const guarded = await proxy(url, ({ headers }, response) => {
        return headers.authorization !== 'Bearer open-sesame' && response.writeHead(401).end();
      });
      const file = join(scratchFolder(), 'config.yaml');
      const text = `prometheus:\n  url: ${guarded.url}\n  bearerToken: $\{TOKEN}\n${rest}`;
      writeFileSync(file, text);
      return { file, text };
    }

    test('it prints what the file lacks, which loads once it is pasted', async () => {
      const { file, text } = await existingConfig('badges:\n  - { name: cpu, query: vector(1) }\n');
      const { code, output } = await promshield(['init', '-c', file], variables);
      expect([code, readFileSync(file, 'utf8'), readdirSync(dirname(file))]).toEqual([1, text, ['config.yaml']]);
      expect(output).not.toMatch(/sesame|- id: cpu\n.*\n +icon/);
      writeFileSync(file, text + output.slice(output.indexOf('# Add these')).replace(/^.*is left alone.*$/m, ''));
      expect(await checkLive(file, variables)).toEqual(CLEAN);
      expect(parse(readFileSync(file, 'utf8')).cards[0].items).toContain('memory');
    });

    test('--force keeps the section as it was written, though the rest is broken', async () => {
      const { file, text } = await existingConfig('badges: [{ name: no-query }]\n');
      expect((await promshield(['init', '--force', '-c', file], variables)).code).toBe(0);
      expect(parse(readFileSync(file, 'utf8')).prometheus).toEqual(parse(text).prometheus);
      expect(await checkLive(file, variables)).toEqual(CLEAN);
    });

    test('the token does not go to another server', async () => {
      const { file } = await existingConfig('');
      const other = await proxy(url);
      const { output } = await promshield(['init', '--force', '-c', file, '--prometheus', other.url], variables);
      expect(output).toContain('is for another server');
      expect(new Set(other.requests.map(({ headers }) => headers.authorization))).toEqual(new Set([undefined]));
    });

    test('an unset variable is named', async () => {
      const { file } = await existingConfig('');
      const output = expect.stringMatching(/is left alone.*TOKEN is not set/s);
      expect(await promshield(['init', '-c', file])).toEqual({ code: 1, output });
    });
  });

  test('a partial reply, which could hide that a machine is a guest, writes nothing', async () => {
    const partial = await proxy(url, (_, response, form) => {
      const reply = { status: 'success', warnings: ['a store is away'], data: { resultType: 'vector', result: [] } };
      return form.get('query') === 'node_dmi_info' && response.end(JSON.stringify(reply));
    });
    expect(await init(partial.url)).toMatchObject({
      code: 1,
      output: expect.stringContaining('the reply is partial: a store is away; run init again'),
      text: undefined,
    });
  });

  test('a password is used, and is neither written nor printed', async () => {
    const guarded = await proxy(url, (request, response) => {
      const isKnown = request.headers.authorization === `Basic ${btoa('bob:hunter2')}`;
      return !isKnown && response.writeHead(401).end();
    });
    const variables = { PROMETHEUS_URL: `${guarded.url.replace('//', '//bob:hunter2@')}/?token=sesame` };
    for (const { text, output, file } of [await init(undefined, [], variables), await init(variables.PROMETHEUS_URL)]) {
      expect(text + output).not.toMatch(/hunter2|sesame/);
      expect(await checkLive(file, variables)).toEqual(CLEAN);
    }
  });

  test('a file that exists is overwritten only with --force', async () => {
    const folder = scratchFolder();
    const file = join(folder, 'config.yaml');
    writeFileSync(file, 'mine');
    const refused = await promshield(['init', '--prometheus', url], {}, folder);
    expect(refused).toEqual({ code: 1, output: expect.stringContaining('config.yaml exists, and is left alone') });
    expect(readFileSync(file, 'utf8')).toBe('mine');
    const forced = await promshield(['init', '--prometheus', url, '--force'], {}, folder);
    expect(forced).toEqual({ code: 0, output: expect.stringContaining(`  node ${BIN} serve\n`) });
    expect(readFileSync(file, 'utf8')).toContain('id: cpu');
  });

  test('a place that cannot be written is an error with its cause', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'file'), '');
    const writeTo = (path) => promshield(['init', '--prometheus', url, '--force', '-c', path], {}, folder);
    expect(await writeTo('file/config.yaml')).toEqual({ code: 1, output: expect.stringContaining('not a folder') });
    expect(await writeTo('.')).toEqual({ code: 1, output: expect.stringContaining('. is a folder; name a file') });
  });

  test('a query that Prometheus refuses costs only its recipe', async () => {
    const strict = await proxy(url, (_, response) => {
      const isRefused = strict.requests.at(-1).form.get('query').includes('MemAvailable');
      return isRefused && response.writeHead(422).end('{"status":"error","error":"too many samples"}');
    });
    const { code, output } = await init(strict.url);
    expect(output).toMatch(/memory +skipped: the query failed: .*too many samples/);
    expect(code).toBe(0);
  });

  test('a wrong address gets its cause, and nothing is written', async () => {
    const page = createServer((_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end('<html>'));
    const causes = [
      [undefined, /add --prometheus/],
      ['bob:hunter2@prometheus:9090', /must be a URL with http/],
      [`http://127.0.0.1:${await freePort()}`, /refused/i],
      [`${url}/api/v1`, /remove \/api\/v1 from the end/],
      [(await listening(page)).url, /HTML/i],
    ];
    for (const [address, cause] of causes) {
      const result = await init(address);
      expect(result).toMatchObject({ code: 1, text: undefined, output: expect.stringMatching(cause) });
      expect(result.output).not.toMatch(/hunter2|skipped/);
    }
  });
});

test('an empty Prometheus gets advice, and no file', async () => {
  const { url } = await startPrometheus();
  expect(await init(url)).toMatchObject({
    code: 1,
    text: undefined,
    output: expect.stringMatching(/has no recent data.*run node_exporter.*scrape_configs/s),
  });
});

describe('on a lab that it has seen before', () => {
  let url;
  beforeAll(async () => {
    ({ url } = await startPrometheus({ history: composeHost() }));
  });

  test('--machines and --status write both tables, and the Markdown has them', async () => {
    const { file, text, output } = await init(url, ['--machines', '--status']);
    expect(await promshield(['check', '--strict', '-c', file])).toEqual(CLEAN);
    expect(imagePaths(output)).toEqual(expect.arrayContaining(['/cards/machines', '/cards/services']));
    const { items } = await (await testApp(text, url)).json('/cards/machines?format=json');
    expect(items['machine-cpu/atlas'].value).toBe('50%');
  });

  test('without --machines, the table is only a comment', async () => {
    const { text } = await init(url);
    expect(parse(text).cards.map(({ id }) => id)).toEqual(['overview']);
    expect(text).toMatch(/^ *# +- id: machines$/m);
  });

  test('--force keeps auth, and names the sections that it replaces', async () => {
    const file = join(scratchFolder(), 'config.yaml');
    writeFileSync(file, 'auth:\n  username: me\n  password: "007"\ntimezone: UTC\nbadges: []\n');
    const { output } = await promshield(['init', '--force', '--prometheus', url, '-c', file]);
    expect(parse(readFileSync(file, 'utf8')).auth).toEqual({ username: 'me', password: '007' });
    expect(output).toContain('replaced or gone: timezone, badges');
  });

  test('a backend that refuses time before its retention gets 14 days', async () => {
    const refusing = await proxy(url, (_request, response, form) => {
      const isTooOld = Number(form.get('time') ?? NOW) < NOW - 20 * 86_400;
      return isTooOld && response.writeHead(503).end('the given time range is outside the allowed -retentionPeriod');
    });
    expect(parse((await init(refusing.url, ['--status'])).text).status.days).toBe(14);
  });
});

test('series that no recipe knows are not taken for an empty Prometheus', async () => {
  const { url } = await startPrometheus({ history: [gauge('system_cpu_load_average_1m', {}, 1)] });
  expect((await init(url)).output).toContain('has series, but none that a recipe knows');
});
