// The picture at the top of the README: a card above two graphs, drawn by promshield from the demo's sample data.
import { startPromshield, writeConfig } from './lib/promshield.ts';

const GAP = 12;
const LOAD_COLORS = [{ color: 'green', max: 70 }, { color: 'orange', max: 90 }, { color: 'red' }];
const PURPLE = '#9066ee';
const CPU = 'avg by (node) (sample_cpu_percent)';
const POWER = 'sum(sample_power_watts)';
const PROBES = '{job="sample-probes"}';

const CONFIG = {
  badges: [
    { id: 'nodes', title: 'Nodes', query: `count(${CPU})`, icon: 'mdi:server' },
    {
      id: 'storage',
      title: 'Storage',
      query: 'max(sample_storage_health)',
      icon: 'mdi:harddisk',
      colors: [{ max: 0, color: 'green', valueOverride: 'healthy' }],
    },
    {
      id: 'uptime',
      title: 'Uptime, 30 days',
      query: `avg(avg_over_time(probe_success${PROBES}[30d]))`,
      unit: 'ratio',
      icon: 'mdi:heart-pulse',
      colors: [{ min: 0.99, color: 'green' }, { color: 'orange' }],
    },
    {
      id: 'latency',
      title: 'Response time',
      query: `avg(probe_duration_seconds${PROBES})`,
      unit: 'seconds',
      decimals: 0,
      icon: 'mdi:timer-outline',
      color: '#17b2cc',
      sparkline: '24h',
    },
    {
      id: 'cpu',
      title: 'CPU on {{labels.node}}',
      query: CPU,
      each: 'node',
      unit: 'percent',
      icon: 'mdi:memory',
      colors: LOAD_COLORS,
      sparkline: '24h',
    },
    { id: 'power', title: 'Power', query: POWER, unit: 'W', icon: 'mdi:flash', color: PURPLE, sparkline: '24h' },
  ],
  cards: [
    { id: 'lab', title: 'Homelab (sample data)', items: ['nodes', 'storage', 'uptime', 'latency', 'cpu', 'power'] },
  ],
  defaults: { graph: { last: '24h', yMin: 0 } },
  graphs: [
    { id: 'cpu', title: 'CPU', query: CPU, unit: 'percent' },
    { id: 'power', title: 'Power', query: POWER, unit: 'W', color: PURPLE, fill: true },
  ],
};

/** Puts SVG documents into one, in rows. */
function arrange(rows: string[][]): string {
  const parts: string[] = [];
  let [width, top] = [0, 0];
  for (const row of rows) {
    let [left, rowHeight] = [0, 0];
    for (const svg of row) {
      const [, ownWidth, ownHeight] = / width="(\d+)" height="(\d+)"/.exec(svg) ?? [];
      parts.push(svg.replace('<svg ', `<svg x="${left}" y="${top}" `));
      left += Number(ownWidth) + GAP;
      rowHeight = Math.max(rowHeight, Number(ownHeight));
    }
    width = Math.max(width, left - GAP);
    top += rowHeight + GAP;
  }
  const size = `width="${width}" height="${top - GAP}" viewBox="0 0 ${width} ${top - GAP}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img"><title>A card above two graphs</title>${parts.join('')}</svg>`;
}

/** The picture by file name: light and dark, each for a wide screen and for a phone. */
export async function readmePictures(prometheusUrl: string): Promise<Map<string, string>> {
  const promshield = await startPromshield(writeConfig(CONFIG), { PROMETHEUS_URL: prometheusUrl });
  const pictures = new Map<string, string>();
  for (const theme of ['light', 'dark']) {
    const draw = async (path: string): Promise<string> =>
      (await fetch(`${promshield.url}/${path}&theme=${theme}`)).text();
    const graphs = (width: number): Promise<string[]> =>
      Promise.all(CONFIG.graphs.map(({ id }) => draw(`graphs/${id}?width=${width}`)));
    pictures.set(`readme-${theme}.svg`, arrange([[await draw('cards/lab?columns=4')], await graphs(409)]));
    const column = [await draw('cards/lab?columns=2'), ...(await graphs(426))];
    pictures.set(`readme-${theme}-phone.svg`, arrange(column.map((svg) => [svg])));
  }
  await promshield.stop('SIGTERM');
  return pictures;
}
