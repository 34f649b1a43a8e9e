import fc from 'fast-check';
import { expect, test } from 'vitest';
import { publicText, withoutCredentials } from '../../src/status/services/addresses.ts';

test.each([
  ['https://user:pw@b.example.org:8443/z?token=1', 'b.example.org'],
  ['c.example.org/ping?key=1', 'c.example.org'],
  ['nas:5000/ping?token=x', 'nas'],
  ['nas:5000/hook/abc', 'nas'],
  ['user:pw@db:5432', 'db'],
  ['user:p w@db:5432', 'db'],
  ['user:p@ss@db:5432', 'db'],
  ['token@db', 'db'],
  ['[fd00::5]:80/x', '[fd00::5]'],
  ['[fd00::5]/x', '[fd00::5]'],
  ['router/cgi?x', 'router'],
  ['router?x', 'router'],
  ['localhost/x', 'localhost'],
  ['10.0.0.1/x', '10.0.0.1'],
  ['bücher.example/x', 'xn--bcher-kva.example'],
  ['nas:80#key', 'nas'],
  ['//nas/x', 'nas'],
  [' nas:80/x', 'nas'],
  ['nas/x?mail=me@example.org', 'nas'],
  ['jdbc:postgresql://db/x?password=1', 'db'],
  ['user:pa/ss@db', 'service'],
  ['me:pw@tcp(db:3306)/x', 'service'],
  ['/ping?token=x', 'service'],
  ['Backup https://hc.example.org/ping/abc', 'Backup hc.example.org'],
  ['Camera (cam:80/snap?key=1)', 'Camera (cam)'],
])('%s is shown as %s under any label', (value, shown) => {
  expect(publicText(value, 'monitor_name')).toBe(shown);
});

test.each(['Backup / NAS', 'nas:445', 'example.org', '[fd00::5]:80', 'Is it up?', 'Plex @ Home', 'Proxy v1.2/beta'])(
  '%s stays a name under any label',
  (value) => {
    expect(publicText(value, 'instance')).toBe(value);
  },
);

test.each([
  ['instance', 'router'],
  ['target', 'router'],
  ['monitor_url', 'router'],
  ['job', 'router/abc'],
  ['name', 'router/abc'],
])('under %s, a bare word with a path is shown as %s', (label, shown) => {
  expect(publicText('router/abc', label)).toBe(shown);
});

test.each(['a:', 'a.', 'a?', 'a/', 'a:@', '1.'])('a label of 200 kB of %s is read, and hides its token', (part) => {
  const label = `Probe of ${part.repeat(100_000)}/x?token=SECRET`;
  expect(publicText(label, 'name') + withoutCredentials(label, 'name')).not.toContain('SECRET');
  expect(publicText('a:'.repeat(100_000), 'instance')).toHaveLength(200_000);
});

const address = fc.record({
  scheme: fc.constantFrom('', 'http://', 'redis://'),
  userinfo: fc.constantFrom('', 'SECRET@', 'SECRET:SECRET@', 'me:SECRET!$&@', 'me:SECRET/SECRET@', 'me:?SECRET@'),
  host: fc.constantFrom('nas', 'nas:80', 'a.example.org', '10.0.0.1:81', '[fd00::5]', '[fd00::5]:80', 'bad^host'),
  path: fc.constantFrom('', '/', '/SECRET', '/a b/SECRET'),
  query: fc.constantFrom('', '?SECRET', '?a=SECRET&b=x@SECRET', '#SECRET'),
});

test('no part of an address but its host is ever shown', () => {
  fc.assert(
    fc.property(address, (parts) => {
      expect(publicText(Object.values(parts).join(''), 'instance')).not.toMatch(/secret/i);
    }),
    { numRuns: 3000 },
  );
});

test.each([
  ['https://me:pw@a.example.org/x?token=1', 'https://a.example.org/x'],
  ['nas:5000/ping?token=x', 'nas:5000/ping'],
  ['me:p/w@db:5432', 'db:5432'],
  ['Is it up?', 'Is it up?'],
])('without credentials, %s is %s', (value, rest) => {
  expect(withoutCredentials(value, 'instance')).toBe(rest);
});
