import { commonest, type Recipe } from '../recipe.ts';

const ITSELF = 'Prometheus scraping itself';

/** For a Prometheus that has none of the other exporters. */
export const PROMETHEUS_RECIPES: Recipe[] = [
  {
    name: 'prometheus',
    about: 'The version of Prometheus.',
    needs: { exporter: ITSELF, metrics: ['prometheus_build_info'] },
    keys: { title: 'Prometheus', icon: 'si:prometheus', color: 'blue' },
    variants: [commonest(ITSELF, 'version', 'prometheus_build_info')],
  },
  {
    name: 'targets',
    about: 'Scrape targets that answer.',
    needs: { exporter: 'a scrape job', metrics: ['up'] },
    keys: {
      title: 'Targets up',
      icon: 'mdi:target',
      sparkline: '24h',
      colors: [{ color: 'red', max: 0 }, { color: 'green' }],
    },
    variants: [{ source: 'a scrape job', query: 'sum(max by (job, instance) (up))' }],
  },
  {
    name: 'series',
    about: 'Series that Prometheus holds in memory.',
    needs: { exporter: ITSELF, metrics: ['prometheus_tsdb_head_series'] },
    keys: { title: 'In memory', icon: 'mdi:database', sparkline: '24h', unit: 'series', color: 'blue' },
    variants: [{ source: ITSELF, query: 'max(prometheus_tsdb_head_series)' }],
    hasGraph: true,
  },
];
