import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, LOOPBACK, launch, type Running, scratchFolder, waitFor } from './processes.ts';
import { type History, type PrometheusOptions, sampleLines, scrapeFile } from './prometheus.ts';

async function post(url: string, body = ''): Promise<string> {
  const response = await fetch(url, { method: 'POST', body });
  const text = await response.text();
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${text}`);
  return text;
}

/** Imports the samples, and waits until queries see them. An import is answered before it is stored. */
async function backfill(url: string, history: readonly History[]): Promise<void> {
  const timeOfLastSample = Math.floor(Date.now() / 1000) - 3600;
  // The marker goes last, so once it can be found the rest can be too.
  const marker = { series: 'backfill_done', from: timeOfLastSample, to: timeOfLastSample, step: 1, value: () => 1 };
  for (const series of [...history, marker]) await post(`${url}/api/v1/import/prometheus`, sampleLines(series, 1000));
  await waitFor('the imported samples', async () => {
    await post(`${url}/internal/force_flush`);
    return post(`${url}/api/v1/export?match[]=${marker.series}`);
  });
}

/** A real VictoriaMetrics on loopback, with its data in a scratch folder. It hides the newest 30 seconds. */
export async function startVictoriaMetrics(
  program: string,
  { history, scrapeConfigs = [], port, flags = [] }: PrometheusOptions = {},
): Promise<Running & { url: string }> {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'scrape.yml'), scrapeFile(scrapeConfigs));
  const address = `${LOOPBACK}:${port ?? (await freePort())}`;
  const url = `http://${address}`;
  const args = [
    `-httpListenAddr=${address}`,
    '-storageDataPath=data',
    '-retentionPeriod=10y',
    '-promscrape.config=scrape.yml',
    ...flags,
  ];
  const running = await launch(program, args, { cwd: folder }, `${url}/health`);
  if (history) await backfill(url, history);
  return { ...running, url };
}
