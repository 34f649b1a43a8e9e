import { expect, test } from 'vitest';
import { suggestNames } from '../../src/status/services/suggest-names.ts';

test.each([
  [['http://nas:8096', 'https://blog.example.org'], {}],
  [['http://nas:8096', 'https://nas:443/ui'], { 'http://nas:8096': 'nas:8096', 'https://nas:443/ui': 'nas:443' }],
  [['http://[::1]:80', 'http://[::1]'], { 'http://[::1]:80': '[::1]:80', 'http://[::1]': '[::1]' }],
  [['https://a.org/x', 'https://a.org/y'], { 'https://a.org/x': 'a.org', 'https://a.org/y': 'a.org 2' }],
  [['http://nas:80', 'nas:80', 'nas'], { 'http://nas:80': 'nas:80 2' }],
  [['http://me:secret@nas:1', 'http://nas:2/?secret', 'http://nas:3'], { 'http://nas:3': 'nas:3' }],
])('the names suggested for %j are %j', (instances, names) => {
  const series = instances.map((instance) => ({ instance }));
  expect(suggestNames({ nameLabel: 'instance' }, series)).toEqual(names);
});

test('a name that is written already stays', () => {
  const series = ['http://nas:1', 'http://nas:2'].map((instance) => ({ instance }));
  const names = { 'http://nas:1': 'nas' };
  expect(suggestNames({ nameLabel: 'instance', names }, series)).toEqual({ 'http://nas:2': 'nas:2' });
});
