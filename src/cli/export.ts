import { join } from 'node:path';
import { createApp } from '../app.ts';
import { badgeExports } from '../badges/export.ts';
import { graphExports } from '../graphs/export.ts';
import { AppError, messageOf } from '../lib/errors.ts';
import { writeAtomically } from '../lib/files.ts';
import { plural, printable } from '../lib/text.ts';
import type { ExportFile } from '../server/commands.ts';
import { statusExports } from '../status/export.ts';
import type { Invocation } from './arguments.ts';
import { ONE_SHOT_POLICY, oneShotQueries, oneShotServices } from './one-shot.ts';
import { printDiagnostics, readSetup, requireConfig } from './setup.ts';

/** A Request would resolve a member that is named `.` or `..`, so its URL is set as it is. */
function requestFor(path: string): Request {
  return Object.defineProperty(new Request('http://localhost'), 'url', { value: `http://localhost${path}` });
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
  const groups = [...badgeExports(config.entries), ...graphExports(config.graphs), ...statusExports(config.status)];
  const folder = invocation.out as string;
  const failures = new Set<string>();
  let written = 0;

  function report(name: string, error: unknown): void {
    const line = printable(`${name}: ${messageOf(error)}`);
    if (!failures.has(line)) console.error(line);
    failures.add(line);
  }

  async function write(name: string, file: ExportFile): Promise<void> {
    try {
      writeAtomically(join(folder, file.file), await fetchFile(app, file));
      written++;
    } catch (error) {
      report(name, error);
    }
  }

  for (const { name, list } of groups) {
    try {
      for (const file of await list(oneShotQueries(services))) await write(name, file);
    } catch (error) {
      report(name, error);
    }
  }
  const failed = failures.size > 0 ? `; ${failures.size} failed, and any previous files for those stay` : '';
  console.log(`wrote ${plural(written, 'file')} to ${folder}${failed}`);
  return failures.size > 0 ? 1 : 0;
}
