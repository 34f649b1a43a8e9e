import { createApp } from '../app.ts';
import { accessTo } from '../auth/access.ts';
import { Exporter, warn } from '../export/exporter.ts';
import { fetchFile } from '../export/fetch-file.ts';
import { ExportFolder } from '../export/folder.ts';
import { publishedBy } from '../features.ts';
import { renderExportedGallery } from '../gallery/export.ts';
import { OperatorError } from '../lib/errors.ts';
import type { Published } from '../publishing/published.ts';
import type { Invocation } from './arguments.ts';
import { ONE_SHOT_POLICY, oneShotDependencies, oneShotQueries } from './one-shot.ts';
import { printDiagnostics, readSetup, requireConfig } from './setup.ts';

const GALLERY_FILE = 'index.html';

function warnOfProtected(
  { name, revealedByFiles }: Pick<Published, 'name' | 'revealedByFiles'>,
  isWhole: boolean,
): void {
  if (isWhole) warn(`${name} is skipped, because auth protects it`);
  else
    warn(
      `the pages of ${name} are skipped, because auth protects them${revealedByFiles ? `; ${revealedByFiles}` : ''}`,
    );
}

export async function exportFiles(invocation: Invocation): Promise<number> {
  const setup = readSetup(invocation);
  const { config, warnings } = await requireConfig({ ...setup, options: { ...setup.options, isExport: true } });
  printDiagnostics(setup.options.file, warnings);
  const dependencies = await oneShotDependencies(config, setup.settings);
  // The favicon is not among the files, so pages keep their built-in one.
  const app = createApp(
    { ...config, cache: { ...config.cache, ...ONE_SHOT_POLICY }, favicon: undefined },
    dependencies,
  );
  const published = publishedBy(config, dependencies);
  if (invocation.prune && published.length === 0) {
    throw new OperatorError(
      `${setup.options.file} publishes nothing, so --prune would delete every file; none was deleted`,
    );
  }
  const folder = new ExportFolder(invocation.out as string);
  const exporter = new Exporter(folder);
  /** The file in the folder for each URL. It may be from an earlier run. */
  const files = new Map<string, string>();

  async function exportOne(item: Published): Promise<void> {
    const queries = oneShotQueries(dependencies);
    const own = await item.files(queries);
    if (queries.isIncomplete) exporter.markUncertain(item.name);
    let protectedCount = 0;
    for (const one of own) {
      const outcome = await exporter.write(item.name, one.file, () => fetchFile(app, one));
      if (outcome === 'present') files.set(one.url, one.file);
      if (outcome === 'protected') protectedCount++;
    }
    if (protectedCount > 0) warnOfProtected(item, protectedCount === own.length);
  }

  async function makeGallery(): Promise<Uint8Array | undefined> {
    if (accessTo({ kind: 'page' }, config.auth) !== 'open') return undefined;
    const contents = { files, hasEarlierPage: folder.has(GALLERY_FILE) };
    return Buffer.from(await renderExportedGallery(config, published, oneShotQueries(dependencies), contents));
  }

  for (const item of published) await exportOne(item).catch((error) => exporter.fail(item.name, error));
  if (files.size === 0 && exporter.hasFailed) {
    exporter.markUncertain('gallery');
  } else if ((await exporter.write('gallery', GALLERY_FILE, makeGallery)) === 'protected') {
    warnOfProtected({ name: 'gallery', revealedByFiles: undefined }, true);
  }
  exporter.finish(invocation.prune ?? false);
  return exporter.hasFailed ? 1 : 0;
}
