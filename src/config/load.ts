import { type Diagnostic, Diagnostics, type Path, type Severity } from '../lib/diagnostics.ts';
import { shorten } from '../lib/text.ts';
import type { LoadContext } from '../prometheus/config.ts';
import type { Catalog } from './catalog.ts';
import { buildCatalog, type Origins } from './compile.ts';
import { decode } from './decode.ts';
import { configFile } from './schema.ts';
import { walk } from './walk.ts';
import { parseYaml } from './yaml-file.ts';
import { isTreeMap, type Tree } from './yaml-tree.ts';

const MAX_ENTRIES = 10_000;
const LISTS = ['metrics', 'badges', 'graphs'];
const TOO_MANY = `the config has more than ${MAX_ENTRIES} entries and graphs, which is the limit; one family (each) can stand for many`;

export interface LoadOptions extends LoadContext {
  /** Further checks, which get their diagnostics located like the loader's own. */
  inspect?(catalog: Catalog, origins: Origins, diagnostics: Diagnostics): void;
}

export interface Loaded {
  /** Undefined if any problem is an error. */
  catalog?: Catalog;
  problems: Diagnostic[];
}

function subjectOf(tree: Tree, [list, index]: Path): string {
  const items = isTreeMap(tree) && typeof list === 'string' && LISTS.includes(list) ? tree[list] : undefined;
  if (!Array.isArray(items) || typeof index !== 'number') return '';
  const item = items[index];
  const name = isTreeMap(item) ? (item.name ?? item.id) : undefined;
  return typeof name === 'string' && name !== '' ? `"${shorten(name, 80)}": ` : `item ${index + 1} of ${list}: `;
}

function countEntries(tree: Tree): number {
  return LISTS.reduce(
    (count, list) => count + (isTreeMap(tree) && Array.isArray(tree[list]) ? tree[list].length : 0),
    0,
  );
}

function withPositions(text: string, found: [offset: number, Severity, message: string][]): Diagnostic[] {
  let [line, lineStart, lineEnd] = [1, 0, text.indexOf('\n')];
  return found
    .sort(([left], [right]) => left - right)
    .map(([offset, severity, message]) => {
      while (lineEnd >= 0 && lineEnd < offset)
        [line, lineStart, lineEnd] = [line + 1, lineEnd + 1, text.indexOf('\n', lineEnd + 1)];
      return { severity, line, column: offset - lineStart + 1, message: shorten(message, 500) };
    });
}

/** Compiles a config file's bytes, and finds everything that is wrong with them. */
export async function loadConfig(bytes: Uint8Array, options: LoadOptions): Promise<Loaded> {
  const { text, brokenAt } = decode(bytes);
  const found: [number, Severity, string][] = [];
  const finish = (catalog?: Catalog): Loaded => ({
    catalog: found.some(([, severity]) => severity === 'error') ? undefined : catalog,
    problems: withPositions(text, found),
  });
  const refuse = (message: string, offset = 0): Loaded => {
    found.push([offset, 'error', message]);
    return finish();
  };

  if (brokenAt !== undefined) return refuse('the file is not valid UTF-8 or UTF-16 here; save it as UTF-8', brokenAt);
  // Counting lines spares a far too large file the seconds and the memory that parsing it would take.
  if ((text.match(/^ *- +\{? *(name|id|query): /gm)?.length ?? 0) > MAX_ENTRIES) return refuse(TOO_MANY);
  const yaml = parseYaml(text, (severity, offset, message) => found.push([offset, severity, message]));
  if (!yaml) return finish();
  if (yaml.tree === null) return refuse('the config is empty; start it with "metrics:" and a list of entries');
  if (countEntries(yaml.tree) > MAX_ENTRIES) return refuse(TOO_MANY);

  const diagnostics = new Diagnostics();
  const origins: Origins = new Map();
  const config = walk(configFile, yaml.tree, diagnostics);
  const catalog = config && (await buildCatalog(config, options, diagnostics, origins));
  if (catalog) options.inspect?.(catalog, origins, diagnostics);
  for (const { severity, place, message } of diagnostics.all) {
    found.push([yaml.offsetOf(place), severity, subjectOf(yaml.tree, place.path) + message]);
  }
  return finish(catalog);
}
