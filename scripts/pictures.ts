// Redraws docs/images from the demo.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startStack } from './demo/stack.ts';
import { launchBrowser } from './lib/browser.ts';
import { scratchFolder } from './lib/processes.ts';
import { BIN, EXAMPLE_CONFIG, ROOT } from './lib/promshield.ts';
import { readmePictures } from './readme-picture.ts';

const EXPORTED = {
  card: 'cards/overview',
  table: 'cards/machines',
  services: 'cards/services',
  version: 'badges/version',
  storage: 'badges/storage',
  power: 'badges/power',
  cpu: 'badges/cpu/ceres',
  uptime: 'status/blog/uptime/30d',
};

const images = join(ROOT, 'docs/images');
const [stack, browser, exported] = [await startStack(), await launchBrowser(), scratchFolder()];
const { url } = stack.promshield;
mkdirSync(images, { recursive: true });

execFileSync(BIN, ['export', '--config', EXAMPLE_CONFIG, '--out', exported], {
  env: { ...process.env, PROMETHEUS_URL: stack.prometheus.url },
});
for (const [name, path] of Object.entries(EXPORTED))
  copyFileSync(join(exported, `${path}.svg`), join(images, `${name}.svg`));
writeFileSync(join(images, 'graph.svg'), await (await fetch(`${url}/graphs/cpu?width=830`)).text());
for (const [name, svg] of await readmePictures()) writeFileSync(join(images, name), svg);

for (const [name, path, width, height] of [
  ['gallery', '/', 900, 1010],
  ['status', '/status', 900, 860],
] as const) {
  const page = await browser.newPage({ viewport: { width, height } });
  await page.goto(url + path, { waitUntil: 'networkidle' });
  await page.screenshot({ path: join(images, `${name}.png`) });
}
await Promise.all([browser.close(), stack.stop()]);
