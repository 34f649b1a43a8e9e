import { expect, test } from 'vitest';
import { diagnosticsOf, load } from '../support/config.ts';

const entry = (...lines) => `metrics:\n  - name: cpu\n    query: up\n${lines.map((line) => `    ${line}\n`).join('')}`;

test('every problem is reported in one go, in the order of the file', async () => {
  const config = `${entry('colors:', '  - { min: 9, max: 1, color: gren }', 'icon: si:kubernets')}  - name: ram
    valueTemplate: "{{ . | humanByte }}"
    decimals: two
  - query: up
    sufix: "%"
`;
  expect(await diagnosticsOf(config)).toEqual([
    'c.yaml:5:16: error: "cpu": min 9 is above max 1; swap them',
    'c.yaml:5:34: warning: "cpu": unknown colour "gren"; did you mean "green"?',
    'c.yaml:6:11: error: "cpu": unknown icon "si:kubernets"; did you mean "si:kubernetes"?',
    'c.yaml:7:5: error: "ram": query is missing; add "query: up"',
    'c.yaml:8:28: error: "ram": valueTemplate: unknown helper "humanByte"; did you mean "humanBytes"?',
    'c.yaml:9:15: error: "ram": decimals must be a whole number from 0 to 20, not "two"',
    'c.yaml:10:5: error: item 3 of metrics: name is missing; add "name: cpu"',
    'c.yaml:11:5: warning: item 3 of metrics: unknown key "sufix" is ignored; did you mean "suffix"?',
  ]);
});

test.each([
  [entry('formats:'), '4:5: error: "cpu": formats is empty; write [] for none, or remove the key for all'],
  [
    entry('PublicLabel: [a]'),
    '4:5: error: "cpu": unknown key "PublicLabel", and ignoring it could publish more than was meant; did you mean "publicLabels"?',
  ],
  [
    entry('color: #e05d44'),
    '4:5: warning: "cpu": color is empty; an unquoted # starts a comment, so write "#e05d44" in quotes',
  ],
  [
    entry('valueTemplate: {{ value }}'),
    '4:5: error: "cpu": valueTemplate must be a single value; put text that starts with { or [ in quotes',
  ],
  [
    `${entry('valueTemplate: Age')}templates: { age: "{{value}}" }`,
    '4:20: warning: "cpu": valueTemplate "Age" names no template, so it is shown as it is; did you mean "age"?',
  ],
  [entry('valueExpr: >', '  "a" +', '    nope'), '6:9: error: "cpu": valueExpr: Unknown variable: nope'],
  [
    entry('colorExpr: colorScale(result, [1.0, 2.0], ["red", "green"])'),
    '4:16: warning: "cpu": colorScale needs 3 colours for these steps but has 2, so it is always grey',
  ],
  [
    entry('colors: [{ min: 1, max: 2 }, { min: 0, max: 5 }]'),
    '4:14: warning: "cpu": this colour range can never win, because the last match does; move it down or narrow the later ones',
  ],
  [
    entry('colors: [{ min: 0, max: 2 }, { min: 5, max: 9 }]'),
    '4:5: warning: "cpu": numbers between 2 and 5 get no colour; widen a range, or add color',
  ],
  [
    entry('histroy: { enabled: false }'),
    '4:5: error: "cpu": unknown key "histroy", and ignoring it could publish more than was meant; did you mean "history"?',
  ],
  [entry('value: nope'), '4:12: error: "cpu": value: Unknown variable: nope'],
  ['badges: [{ query: up }]', '1:10: error: item 1 of badges: id is missing; add "id: cpu"'],
  [
    'metrics: [{ name: [a], query: up }]',
    '1:13: error: item 1 of metrics: name must be a single value; put text that starts with { or [ in quotes',
  ],
  [
    'metrics: [a]',
    '1:11: error: item 1 of metrics: each item of metrics must be a mapping, with keys such as id, name, query',
  ],
  ['metrics: a', '1:10: error: metrics must be a list: write [a, b], or start each item with "- "'],
  [
    'prometheus: { url: "http://h", header: {} }',
    '1:32: warning: unknown key "header" is ignored; did you mean "headers"?',
  ],
  ['- a', '1:1: error: the config must be a mapping, with keys such as prometheus, badges, graphs'],
  [
    entry('history: { enable: false }'),
    '4:16: warning: "cpu": unknown key "enable" is read as "enabled: false", which closes this section, to be safe; did you mean "enabled"?',
  ],
  [
    entry('history: {enabled:true}'),
    '4:15: warning: "cpu": unknown key "enabled:…" is ignored; is the space after its colon missing?',
  ],
  [
    entry('type: range', 'range: { last: 2y, step: 1m }'),
    '5:30: warning: "cpu": a step of 1m gives more than the limit of 600000 points, so a step of 1m46s is used',
  ],
  [
    entry('decimals: 1', 'value: string(result)'),
    '4:15: warning: "cpu": decimals is ignored, because value gives the text',
  ],
  [
    'graphs: [{ id: g, query: up, width: 4000 }]',
    '1:37: warning: "g": a width of 4000 is out of range, so 2048 is used',
  ],
  [
    'graphs: [{ id: g, query: up, title: 温度 }]',
    '1:37: warning: "g": the font of PNGs lacks 温 度, so format=png shows a stand-in; the SVG is not affected',
  ],
  [
    `\`\`\`yaml\n${entry()}\`\`\`\n`,
    '1:1: error: this line is a Markdown code fence; remove it, and the one that closes it',
  ],
  [
    `hideAll:\u00a0false\n${entry()}`,
    '1:9: error: this is a no-break space, which YAML does not take for a space; replace each with a plain one',
  ],
  [
    'hideAll:\u00a0false',
    '1:9: error: this is a no-break space, which YAML does not take for a space; replace each with a plain one',
  ],
  [
    'metrics:\n\t- name: a\n\t\tquery: up\n\t- name: b\n\t\tquery: up\n',
    '2:1: error: bad YAML: Tabs are not allowed as indentation; indent with spaces',
  ],
  [entry('type: range'), '4:11: error: "cpu": last is missing; add "last: 7d"'],
  [entry('query: down'), '4:5: error: the key "query" stands here twice; remove one, or start a new entry with "- "'],
  [
    `${entry()}metrics: []`,
    '4:1: error: the key "metrics" stands here twice; remove one, or move what is under it to the first',
  ],
  [
    `${entry()}  - { name: cpu, query: up }`,
    '4:5: warning: "cpu": this name is used twice, and only the last is served; rename one',
  ],
  [
    `x-a: &a { style: flatt }\n${entry('<<: *a')}`,
    '1:18: error: "cpu": style must be one of flat, flat-square, plastic, for-the-badge, social, not "flatt"; did you mean "flat"?',
  ],
  [
    'metrics: [{ name: a, query: "sum(up))" }]',
    '1:37: warning: "a": the query does not parse as PromQL from here; that is fine only if it is MetricsQL for VictoriaMetrics',
  ],
  [
    'metrics: [{ name: badges, query: up, each: a }]',
    '1:19: error: "badges": a family cannot be named "badges", since /badges/… is another route; rename it',
  ],
  [
    'metrics: [{ name: status, query: up }]\nstatus: { services: [{ source: up, match: "{}" }] }',
    '1:11: error: "status": the name "status" is taken by the status page; rename the entry',
  ],
  [
    'status: { services: [{ source: up, match: up }] }',
    '1:43: error: match: write a label selector such as {job="websites"}, with braces and no metric name',
  ],
  ['status: { services: [{ source: up }] }', `1:22: error: match is missing; add "match: '{job="websites"}'"`],
  [
    'favicon: aGVsbG8=',
    '1:10: error: favicon must be a PNG, GIF or ICO file in base64, as `base64 -w0 favicon.png` prints it',
  ],
  ['metrics:\n\t- name: a', '2:1: error: bad YAML: Tabs are not allowed as indentation; indent with spaces'],
  ['# nothing\n', '1:1: error: the config is empty; start it with "badges:" and a list of entries'],
  [
    Buffer.from(entry('suffix: °C'), 'latin1'),
    '4:13: error: the file is not valid UTF-8 or UTF-16 here; save it as UTF-8',
  ],
])('problem %#', async (config, message) => {
  expect(await diagnosticsOf(config)).toEqual([`c.yaml:${message}`]);
});

test('an error gives no config, and a warning does', async () => {
  expect((await load(entry('hiden: true'))).config).toBeUndefined();
  expect((await load(entry('unit: C'))).config.entries.size).toBe(1);
});

test.each([
  'prometheus: ftp://user:hunter2@host',
  'prometheus: { url: "http://h", basicAuth: hunter2 }',
  'prometheus: { url: "http://h", tls: { insecureSkipVerify: hunter2 } }',
  'prometheus: { url: "http://h", headers: { X-Key: "hunter2\\nb" } }',
  'prometheus: { url: "http://h", basicAuth: { username: bob, password:hunter2 } }',
  'prometheus: { url: "http://h", basicAuth: { username: bob, password: a,hunter2 } }',
  'prometheus: { url: "http://h", basicAuth: { hunter2: a, hunter2: b } }',
  'prometheus: { url: "http://h", basicAuth: { passwordFile: hunter2 } }',
  'prometheus: { url: "http://h", headers: { hunter2: [a] } }',
  'prometheus: { url: "http://h", bearerToken: "a$\u007bhunter2}" }',
  'prometheus: { url: "http://h", bearerToken: "\\Uhunter2" }',
  'x-a: &a { password:hunter2 }\nprometheus: { url: "http://h", basicAuth: *a }',
  'password:hunter2: a',
  'prometheus:\n  bearerToken: *hunter2',
  'prometheus:\n  bearerToken: !hunter2',
  'prometheus:\n  bearerToken: "a" hunter2',
  'prometheus:\n  bearerToken: |hunter2',
])('no message repeats the secret in %j', async (config) => {
  const lines = await diagnosticsOf(config);
  expect(lines).not.toEqual([]);
  expect(lines.join()).not.toContain('hunter2');
});

test('a PUBLIC_URL that ends in /status is warned of', async () => {
  const written = 'status: { services: [{ source: up, match: "{}" }] }';
  expect(await diagnosticsOf(written, { publicUrl: new URL('https://example.org/status/') })).toEqual([
    expect.stringMatching(/^c.yaml:1:1: warning: PUBLIC_URL ends in .status, which is also a route/),
  ]);
});

test('limits are refused clearly', async () => {
  const bomb = Array.from({ length: 30 }, (_, level) => `x-${level + 1}: &a${level + 1} [*a${level}, *a${level}]`);
  expect((await diagnosticsOf(['x-0: &a0 x', ...bomb].join('\n')))[0]).toContain(
    'aliases expand to more than the limit',
  );
  expect((await diagnosticsOf(`metrics:\n${'- name: a\n'.repeat(10_001)}`))[0]).toContain('more than 10000 entries');
  expect((await diagnosticsOf(`metrics: [${'{},'.repeat(10_001)}]`))[0]).toContain('more than 10000 entries');
  expect((await diagnosticsOf(`metrics: ${'['.repeat(20_000)}`))[0]).toContain('error');
});
