import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createApp } from '../app.ts';
import { isProtected } from '../auth/middleware.ts';
import { publishedBy } from '../features.ts';
import { renderExportedGallery } from '../gallery/export.ts';
import { GENERATOR } from '../gallery/page.ts';
import { AppError, messageOf } from '../lib/errors.ts';
import { writeAtomically } from '../lib/files.ts';
import { plural, printable } from '../lib/text.ts';
import type { ExportFile } from '../publishing/published.ts';
import type { Invocation } from './arguments.ts';
import { ONE_SHOT_POLICY, oneShotQueries, oneShotServices } from './one-shot.ts';
import { printDiagnostics, readSetup, requireConfig } from './setup.ts';

const ORIGIN = 'http://localhost';

/** A Request would resolve a member that is named `.` or `..`, so its URL is set as it is. */
function requestFor(path: string): Request {
  return Object.defineProperty(new Request(ORIGIN), 'url', { value: ORIGIN + path });
}

/** What the app would serve. Throws where that is an error, even one that is drawn as an image. */
async function fetchFile(app: ReturnType<typeof createApp>, { url, mustBeComplete }: ExportFile): Promise<Uint8Array> {
  const errors: AppError[] = [];
  const response = await app.request(requestFor(url), undefined, { onError: (error) => errors.push(error) });
  if (errors[0]) throw errors[0];
  if (mustBeComplete && response.headers.get('cache-control') === 'no-store') {
    throw new AppError('unavailable', 'Prometheus did not give the history');
  }
  return new Uint8Array(await response.arrayBuffer());
}

export async function exportFiles(invocation: Invocation): Promise<number> {
  const setup = readSetup(invocation);
  const { config, warnings } = await requireConfig(setup);
  printDiagnostics(setup.options.file, warnings);
  const services = await oneShotServices(config, setup.settings);
  // The favicon is not among the files, so pages keep their built-in one.
  const app = createApp({ ...config, cache: { ...config.cache, ...ONE_SHOT_POLICY }, favicon: undefined }, services);
  const published = publishedBy(config, services);
  const folder = invocation.out as string;
  const failures = new Set<string>();
  /** The file in the folder for each URL. It may be from an earlier run. */
  const files = new Map<string, string>();
  /** The names of what has a file that needs the password. */
  const skipped = new Set<string>();
  let written = 0;

  function report(name: string, error: unknown): void {
    const line = printable(`${name}: ${messageOf(error)}`);
    if (!failures.has(line)) console.error(line);
    failures.add(line);
  }

  async function write(name: string, file: string, makeBody: () => Promise<Uint8Array>): Promise<void> {
    try {
      writeAtomically(join(folder, file), await makeBody(), { flush: false, followLink: false });
      written++;
    } catch (error) {
      report(name, error);
    }
  }

  async function writeGallery(): Promise<void> {
    if (isProtected('page', config.auth)) return void skipped.add('gallery');
    const page = join(folder, 'index.html');
    if (existsSync(page) && !readFileSync(page, 'utf8').includes(GENERATOR)) {
      console.error(printable(`warning: ${page} is not from promshield, so it stays; remove it to get the gallery`));
      return;
    }
    await write('gallery', 'index.html', async () => {
      const contents = { files, hasEarlierPage: existsSync(page) };
      return Buffer.from(await renderExportedGallery(config, published, oneShotQueries(services), contents));
    });
  }

  for (const { name, files: list } of published) {
    try {
      for (const one of await list(oneShotQueries(services))) {
        if (config.auth && (await app.request(requestFor(one.url))).status === 401) {
          skipped.add(name);
          continue;
        }
        await write(name, one.file, () => fetchFile(app, one));
        if (existsSync(join(folder, one.file))) files.set(one.url, one.file);
      }
    } catch (error) {
      report(name, error);
    }
  }
  if (files.size > 0 || failures.size === 0) await writeGallery();
  for (const name of skipped) {
    console.error(printable(`warning: ${name} is skipped, because auth protects it; any previous files for it stay`));
  }
  const failed = failures.size > 0 ? `; ${failures.size} failed, and any previous files for those stay` : '';
  console.log(`wrote ${plural(written, 'file')} to ${folder}${failed}`);
  return failures.size > 0 ? 1 : 0;
}
