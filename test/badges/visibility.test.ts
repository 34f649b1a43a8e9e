import { expect, test } from 'vitest';
import {
  FORMATS,
  listedLabels,
  publicLabels,
  publishes,
  requireFormat,
  visibilityOf,
} from '../../src/badges/visibility.ts';

const LABELS = { node: 'a', ip: '10.0.0.1', job: 'x' };
const visibility = (keys = {}) => visibilityOf({ formats: FORMATS, hidden: true, history: {}, ...keys });

test.each([
  [{}, LABELS],
  [{ publicLabels: [] }, {}],
  [{ publicLabels: ['job'] }, { job: 'x' }],
  [{ publicLabels: [], each: ['node'] }, { node: 'a' }],
])('with %j the public labels are %j', (keys, labels) => {
  expect({ ...publicLabels(visibility(keys), 'raw', LABELS) }).toEqual(labels);
});

test.each([
  ['graph', { history: { publicLabels: [] } }, {}],
  ['history', { history: { publicLabels: [] }, each: ['node'] }, { node: 'a' }],
  ['chart', { history: { publicLabels: [] }, publicLabels: ['job'] }, { job: 'x' }],
  ['raw', { history: { publicLabels: [] } }, LABELS],
])("the graphs' default labels: %s with %j lists %j", (format, keys, labels) => {
  expect({ ...publicLabels(visibility(keys), format, LABELS) }).toEqual(labels);
});

test.each([
  [{}, ['shields', 'badge', 'raw', 'details']],
  [{ history: { enabled: false, maxDuration: 1000 } }, ['shields', 'badge', 'raw', 'details']],
  [{ history: { enabled: true } }, FORMATS],
  [{ history: { enabled: true }, formats: ['chart'] }, ['chart']],
  [{ formats: [] }, []],
])('with %j the formats are %j', (keys, formats) => {
  expect(FORMATS.filter((format) => publishes(visibility(keys), format))).toEqual(formats);
});

test.each([
  [{}, 'history_disabled'],
  [{ formats: ['badge'], history: { enabled: true } }, 'forbidden'],
])('with %j history is refused as %s', (keys, code) => {
  expect(() => requireFormat(visibility(keys), 'history')).toThrow(expect.objectContaining({ code }));
});

test.each([
  [undefined, 3_600_000],
  [5000, 5000],
  [0, Infinity],
])('a maxDuration of %s allows windows of %d ms', (maxDuration, longest) => {
  expect(visibility({ history: { enabled: true, maxDuration } }).maxDuration).toBe(longest);
});

test.each([
  [{ formats: ['badge', 'shields', 'history'] }, []],
  [{ formats: ['details'] }, ['node', 'ip', 'job']],
  [{ formats: ['graph'], history: { enabled: true }, publicLabels: ['job'] }, ['job']],
])('with %j the formats list %j', (keys, names) => {
  expect(listedLabels(visibility(keys), LABELS)).toEqual(names);
});
