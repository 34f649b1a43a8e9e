import fc from 'fast-check';
import { expect, test } from 'vitest';
import { valueAxis } from '../../src/graphs/render/axes.ts';
import { configOf } from '../support/config.ts';

const GIB = 2 ** 30;

async function optionsOf(keys) {
  const { graphs } = await configOf({ graphs: [{ id: 'g', query: 'up', ...keys }] });
  return graphs.get('g').options;
}

/** Each tick's text, and the value at its height. */
function ticksOf(extent, options) {
  const { toY, ticks } = valueAxis(extent, options, 100, 0);
  return ticks.map(({ text, position }) => [text, toY.invert(position)]);
}

test.each([
  [{ unit: 'percent' }, [3, 55], ['0%', '20%', '40%', '60%'], 20],
  [{ unit: 'ratio', yMin: 0, yMax: 1 }, [0.1, 0.2], ['0%', '50%', '100%'], 0.5],
  [{ unit: 'bytes' }, [0, 1.4 * GIB], ['0 GiB', '0.5 GiB', '1 GiB', '1.5 GiB'], GIB / 2],
  [{ unit: 'bits/s' }, [0, 5.5e6], ['0 Mbit/s', '2 Mbit/s', '4 Mbit/s', '6 Mbit/s'], 2e6],
  [{ unit: 'bits/s' }, [0, 9.4e8], ['0 Mbit/s', '500 Mbit/s', '1 Gbit/s'], 5e8],
  [{ unit: 'H/s' }, [0, 7e14], ['0 TH/s', '200 TH/s', '400 TH/s', '600 TH/s', '800 TH/s'], 2e14],
  [{ unit: 'pods' }, [0, 55_000], ['0k pods', '20k pods', '40k pods', '60k pods'], 20_000],
  [{ unit: 'V' }, [0, 5.5e-6], ['0 µV', '2 µV', '4 µV', '6 µV'], 2e-6],
  [{ unit: 'W' }, [0, 5500], ['0 W', '2,000 W', '4,000 W', '6,000 W'], 2000],
  [{ unit: 'percent' }, [0, 2e-14], ['0%', '0.5%', '1%'], 0.5],
  [{ unit: 'seconds' }, [0, 0.28], ['0 ms', '100 ms', '200 ms', '300 ms'], 0.1],
  [{ unit: 'seconds' }, [0, 5000], ['0', '30m', '1h', '1h 30m'], 1800],
  [{ unit: 'seconds' }, [0, 14 * 86_400], ['0', '5d', '10d', '15d'], 5 * 86_400],
  [{ decimals: 0 }, [3, 4], ['3', '4'], 1],
  [{ valueTemplate: '{{round value}}' }, [0, 1], ['0', '1'], 1],
  [{ valueTemplate: '{{percent value}}' }, [0, 0.01], ['0%', '1%'], 0.01],
  [{ valueExpr: 'string(int(result))' }, [0, 1.4], ['0', '1'], 1],
  [{ valueExpr: 'string(math.ceil(result))' }, [1, 1.9], ['1', '2'], 1],
  [{ valueExpr: 'result > 0.3 ? "up" : "down"' }, [0, 1], ['down', 'up'], 1],
  [{ valueTemplate: '{{humanizeDays value}}' }, [100_000, 300_000], ['1d', '2d', '3d'], 86_400],
  [
    { unit: 'bytes', valueTemplate: '{{humanBytes value}}' },
    [GIB, 3 * GIB],
    ['1.0GB', '1.5GB', '2.0GB', '2.5GB', '3.0GB'],
    GIB / 2,
  ],
])('%j over %j has the ticks %j', async (keys, extent, texts, step) => {
  const ticks = ticksOf(extent, await optionsOf(keys));
  expect(ticks.map(([text]) => text)).toEqual(texts);
  for (const [index, [, value]] of ticks.entries()) expect((value - ticks[0][1]) / step).toBeCloseTo(index, 3);
});

test.each([
  ['{{round value}}', 1],
  ['{{printf "%.1f" .}}', 1],
  ['{{percent value}}', 0.01],
])('with %s, each tick stands at the number that it shows', async (valueTemplate, size) => {
  const options = await optionsOf({ valueTemplate });
  fc.assert(
    fc.property(fc.integer({ min: -500, max: 500 }), fc.integer({ min: 1, max: 500 }), (low, height) => {
      const ticks = ticksOf([(low * size) / 100, ((low + height) * size) / 100], options);
      expect(ticks.length).toBeGreaterThan(0);
      for (const [text, value] of ticks) expect(value / size).toBeCloseTo(Number.parseFloat(text), 2);
    }),
  );
});
