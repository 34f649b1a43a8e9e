import { expect, test } from 'vitest';
import { defaultTarget } from '../../src/init/target.ts';

const among = (paths) => (path) => paths.includes(path);

test.each([
  [false, [], 'config.yaml'],
  [false, ['/config'], 'config.yaml'],
  [false, ['/config', '/config/config.yaml'], '/config/config.yaml'],
  [true, ['/config'], '/config/config.yaml'],
  [true, ['/kromgo'], '/kromgo/config.yaml'],
  [true, ['/config', '/kromgo', '/kromgo/config.yaml'], '/kromgo/config.yaml'],
])('in the image: %s, with %j, the file is %s', (inImage, paths, expected) => {
  expect(defaultTarget(inImage, among(paths))).toBe(expected);
});

test('the image asks for a mounted folder', () => {
  expect(() => defaultTarget(true, among([]))).toThrow('mount a folder with -v');
});
