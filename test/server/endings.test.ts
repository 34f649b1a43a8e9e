import { expect, test } from 'vitest';
import { splitEnding } from '../../src/server/endings.ts';

const NAMES = ['cpu', 'logo', 'logo.svg', 'v1.2'];

test.each([
  ['cpu', { name: 'cpu' }],
  ['cpu.svg', { name: 'cpu', ending: 'svg' }],
  ['cpu.png', { name: 'cpu', ending: 'png' }],
  ['v1.2.svg', { name: 'v1.2', ending: 'svg' }],
  ['logo.svg', { name: 'logo.svg' }],
  ['logo.svg.png', { name: 'logo.svg', ending: 'png' }],
  ['cpu.gif', { name: 'cpu.gif' }],
  ['cpu.svg.svg', { name: 'cpu.svg.svg' }],
  ['unknown.svg', { name: 'unknown.svg' }],
  ['.svg', { name: '.svg' }],
])('%s is %j', (segment, expected) => {
  expect(splitEnding(segment, ['svg', 'png'], (name) => NAMES.includes(name))).toEqual(expected);
});
