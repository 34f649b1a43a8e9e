import { describe, expect, test } from 'vitest';
import { identify } from '../../src/status/services/identity.ts';
import { Listing } from '../../src/status/services/listing.ts';

const block = { nameLabel: 'instance', groupLabel: 'group', names: { 'https://a.example.org/x': 'My Blog!' } };

/** Each service is a name label's value, or that and a group. */
function listingOf(services, order = []) {
  const identities = services.map((one) => {
    const [instance, group] = [one].flat();
    return { identity: identify(block, { instance, group }), predecessors: [], unnamed: [] };
  });
  return new Listing([identities], order);
}
const named = (...services) => listingOf(services).services.map(({ id, name }) => `${id} ${name}`);
const permanentIdOf = (...services) =>
  listingOf(services).services.find(({ labelValue }) => labelValue === [services[0]].flat()[0]).permanentId;

test('services on one host are numbered', () => {
  expect(named('https://b.example.org/z', 'http://b.example.org/y', 'https://a.example.org/x')).toEqual([
    'b-example-org b.example.org',
    'b-example-org-2 b.example.org 2',
    'my-blog My Blog!',
  ]);
});

test('on a clash the group goes in front, and then a number behind', () => {
  expect(named(['API', 'East'], ['api', 'West'], 'a b', 'a-b', 'Küche', '🚀')).toEqual([
    'a-b a b',
    'a-b-2 a-b',
    'küche Küche',
    'service 🚀',
    'east-api API',
    'west-api api',
  ]);
});

test.each([
  ['its own group', 'admin:pw@nas'],
  ['another group', ['admin:pw@nas', 'Storage']],
])('an address without a scheme in %s does not take the id of a URL', (_, other) => {
  expect(listingOf([other, 'https://nas/']).find('nas').labelValue).toBe('https://nas/');
});

test('a group that is an address is shown as its host', () => {
  expect(listingOf([['Blog', 'nas:80/x?token=1']]).services[0].group).toBe('nas');
});

test('a label value that is also a property of objects is a name like any other', () => {
  expect(named('constructor')).toEqual(['constructor constructor']);
});

test('GROUP-NAME answers before any clash', () => {
  expect(listingOf([['API', 'East']]).find('east-api').id).toBe('api');
});

describe('a permanent id', () => {
  test('is the same in every version', () => {
    expect(permanentIdOf(['https://example.org/shop', 'Sites'])).toBe('example-org-a9d7ea');
  });

  test('stays when another probe takes over the host', () => {
    const shop = 'https://example.org/shop';
    expect(permanentIdOf(shop, 'https://example.org/api')).toBe(permanentIdOf(shop));
  });

  test('stays when a token or password is replaced', () => {
    expect(permanentIdOf('https://me:old@nas/x?token=old')).toBe(permanentIdOf('https://me:new@nas/x?token=new'));
  });

  test('is numbered only for services that differ in nothing else', () => {
    const plain = permanentIdOf('nas:80/x');
    expect(permanentIdOf('nas:80/x', 'a@nas:80/x')).toBe(plain);
    expect(permanentIdOf('a@nas:80/x', 'nas:80/x')).toBe(`${plain}-2`);
  });
});

test.each([
  [[], 'a1 a2 b1 b2 c1'],
  [['C', 'B'], 'c1 b1 b2 a1 a2'],
  [['B', 'a2', 'b2'], 'b2 b1 a2 a1 c1'],
  [['c1', 'nothing'], 'c1 a1 a2 b1 b2'],
])('order %j', (order, expected) => {
  const services = ['b2', 'c1', 'a1', 'b1', 'a2'].map((name) => [name, name[0].toUpperCase()]);
  const names = listingOf(services, order).services.map(({ name }) => name);
  expect(names.join(' ')).toBe(expected);
});
