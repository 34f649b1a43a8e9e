// The picture at the top of the README: what `init --machines --status` gives on a made-up lab.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { sampleLab } from './demo/sample-lab.ts';
import { scratchFolder } from './lib/processes.ts';
import { startPrometheus } from './lib/prometheus.ts';
import { BIN, startPromshield } from './lib/promshield.ts';

const GAP = 12;
const TITLE = 'A table of machines, a table of services and two graphs';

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
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img"><title>${TITLE}</title>${parts.join('')}</svg>`;
}

/** The picture by file name: light and dark, each for a wide screen and for a phone. */
export async function readmePictures(): Promise<Map<string, string>> {
  const prometheus = await startPrometheus({ history: sampleLab(Math.floor(Date.now() / 1000)) });
  const config = join(scratchFolder(), 'config.yaml');
  execFileSync(BIN, ['init', '--machines', '--status', '--prometheus', prometheus.url, '--config', config]);
  const promshield = await startPromshield(config, {});
  await fetch(`${promshield.url}/status?format=json`);
  const pictures = new Map<string, string>();
  for (const theme of ['light', 'dark']) {
    const draw = (folder: string, ids: string[], parameter: string): Promise<string[]> =>
      Promise.all(
        ids.map(async (id) => (await fetch(`${promshield.url}/${folder}/${id}?${parameter}&theme=${theme}`)).text()),
      );
    const tables = (columns: number): Promise<string[]> =>
      draw('cards', ['machines', 'services'], `columns=${columns}`);
    const graphs = (width: number): Promise<string[]> => draw('graphs', ['cpu', 'network'], `width=${width}`);
    pictures.set(`readme-${theme}.svg`, arrange([...(await tables(4)).map((svg) => [svg]), await graphs(409)]));
    pictures.set(
      `readme-${theme}-phone.svg`,
      arrange([...(await tables(2)), ...(await graphs(426))].map((svg) => [svg])),
    );
  }
  await Promise.all([promshield.stop('SIGTERM'), prometheus.stop()]);
  return pictures;
}
