import type { Recipe } from '../recipe.ts';

const SPEEDTEST = 'speedtest-exporter';

/** A test runs about once an hour, which is longer than Prometheus looks back. One that failed reads 0. */
function speed(way: 'download' | 'upload', title: string): Recipe {
  const metric = `speedtest_${way}_bits_per_second`;
  const latest = (window: string): string => `last_over_time(${metric}[${window}])`;
  return {
    name: way,
    about: `The ${way} speed of the latest speed test.`,
    needs: { exporter: SPEEDTEST, metrics: [metric], window: '25h', otherwise: 'the latest test failed' },
    keys: { title, icon: `mdi:${way}`, unit: 'bits/s', color: 'blue' },
    variants: [
      { source: SPEEDTEST, query: `max(${latest('2h')}) > 0`, when: `count_over_time(${metric}[2h]) > 1` },
      { source: SPEEDTEST, query: `max(${latest('25h')}) > 0`, when: `absent(count_over_time(${metric}[2h]) > 1)` },
    ],
  };
}

export const SPEEDTEST_RECIPES: Recipe[] = [speed('download', 'Download'), speed('upload', 'Upload')];
