import { resolveCards } from '../cards/items.ts';
import { type Diagnostic, Diagnostics, type Path, type Severity } from '../config-fields/diagnostics.ts';
import type { LoadContext } from '../config-fields/interpolate.ts';
import { publishedBy } from '../features.ts';
import { decode } from '../lib/decode.ts';
import { sum } from '../lib/numbers.ts';
import { shorten } from '../lib/text.ts';
import { excusePlaceholders, noteMixedLists, noteOpenCards, warnOfPublicUrl, warnOfVariables } from './advice.ts';
import { findAuthMistakes } from './auth-mistakes.ts';
import { type Config, compileConfig } from './compile.ts';
import { parseConfig } from './parse.ts';
import { pastingSlip } from './yaml-errors.ts';
import { parseYaml } from './yaml-file.ts';
import { isTreeMap, NAMED_LISTS, type Tree } from './yaml-tree.ts';

const MAX_ENTRIES = 10_000;
const MAX_MESSAGE = 500;
const TOO_MANY = `the config has more than ${MAX_ENTRIES} entries and graphs, which is the limit; one family (each) can stand for many`;

export interface LoadOptions extends LoadContext {
  /** Further checks, whose diagnostics are located like the loader's own. */
  lint?(config: Config, diagnostics: Diagnostics): void | Promise<void>;
}

export interface LoadResult {
  /** Undefined if any diagnostic is an error. */
  config?: Config;
  diagnostics: Diagnostic[];
}

interface Unlocated {
  severity: Severity;
  offset: number;
  message: string;
}

function itemsIn(tree: Tree, list: Path[number] | undefined): Tree[] {
  const items = isTreeMap(tree) && NAMED_LISTS.includes(String(list)) ? tree[String(list)] : undefined;
  return Array.isArray(items) ? items : [];
}

/** What a message starts with, to name the entry or graph that it is about. */
function itemPrefix(tree: Tree, [list, index]: Path): string {
  const items = itemsIn(tree, list);
  if (items.length === 0 || typeof index !== 'number') return '';
  const item = items[index];
  const name = isTreeMap(item) ? (item.name ?? item.id) : undefined;
  return typeof name === 'string' && name !== '' ? `"${shorten(name, 80)}": ` : `item ${index + 1} of ${list}: `;
}

/** Turns offsets into lines and columns, in one pass over the text. */
function locate(text: string, found: Unlocated[]): Diagnostic[] {
  let line = 1;
  let lineStart = 0;
  let lineEnd = text.indexOf('\n');
  return found
    .toSorted((left, right) => left.offset - right.offset)
    .map(({ severity, offset, message }) => {
      while (lineEnd >= 0 && lineEnd < offset) {
        line++;
        lineStart = lineEnd + 1;
        lineEnd = text.indexOf('\n', lineStart);
      }
      return { severity, line, column: offset - lineStart + 1, message: shorten(message, MAX_MESSAGE) };
    });
}

/** Compiles a config file's bytes, and finds everything that is wrong with them. */
export async function loadConfig(bytes: Uint8Array, options: LoadOptions): Promise<LoadResult> {
  const { text, brokenAt } = decode(bytes);
  const found: Unlocated[] = [];
  const finish = (config?: Config): LoadResult => ({
    config: found.some(({ severity }) => severity === 'error') ? undefined : config,
    diagnostics: locate(text, found),
  });
  const refuse = (message: string, offset = 0): LoadResult => {
    found.push({ severity: 'error', offset, message });
    return finish();
  };

  if (brokenAt !== undefined) return refuse('the file is not valid UTF-8 or UTF-16 here; save it as UTF-8', brokenAt);
  // Counting lines spares a far too large file the seconds and the memory that parsing it would take.
  if ((text.match(/^ *- +\{? *(name|id|query): /gm)?.length ?? 0) > MAX_ENTRIES) return refuse(TOO_MANY);
  const yaml = parseYaml(text, (severity, offset, message) => found.push({ severity, offset, message }));
  if (!yaml) return finish();
  const { tree } = yaml;
  if (tree === undefined) return refuse('the config is empty; start it with "badges:" and a list of entries');
  if (sum(NAMED_LISTS.map((list) => itemsIn(tree, list).length)) > MAX_ENTRIES) return refuse(TOO_MANY);

  // With a slip from pasting, a whole file can read as one long text.
  const slip = isTreeMap(tree) ? undefined : pastingSlip(text);
  if (slip) return refuse(slip.message, slip.offset);

  const diagnostics = new Diagnostics();
  const { raw, dropped = [] } = parseConfig(tree, diagnostics) ?? {};
  const authMistakes = findAuthMistakes(yaml, dropped, (offset, message) =>
    found.push({ severity: 'warning', offset, message }),
  );
  const config = raw && (await compileConfig(raw, { keysAt: yaml.keysAt, authMistakes }, options, diagnostics));
  if (raw && config) {
    const cards = resolveCards(config.cards, () => publishedBy(config), diagnostics);
    noteMixedLists(raw, cards, diagnostics);
    noteOpenCards(config.auth, cards, diagnostics);
    warnOfPublicUrl(raw, options.publicUrl, diagnostics);
    warnOfVariables(tree, diagnostics);
    await options.lint?.(config, diagnostics);
  }
  for (const { severity, place, message } of options.isForCluster
    ? excusePlaceholders(tree, diagnostics)
    : diagnostics.all) {
    // A key that closes the pages is not ignored, and its own warning says so.
    if (severity === 'warning' && authMistakes?.causes.has(place.path.join())) continue;
    found.push({ severity, offset: yaml.offsetOf(place), message: itemPrefix(tree, place.path) + message });
  }
  return finish(config);
}
