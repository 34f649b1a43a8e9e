import {
  type Alias,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type Node,
  type Pair,
  parseAllDocuments,
  type Scalar,
} from 'yaml';
import type { Place, Severity } from '../config-fields/diagnostics.ts';
import { describeErrors } from './yaml-errors.ts';
import { MERGE_KEY, startOf, TooLargeError, type Tree, TreeBuilder } from './yaml-tree.ts';

export interface YamlFile {
  tree: Tree;
  offsetOf(place: Place): number;
}

type Report = (severity: Severity, offset: number, message: string) => void;

/**
 * Where the value's character at `offset` stands in the file. Quotes, escapes and folding only add characters, so
 * those of the value can be found one after another.
 */
function offsetInScalar(text: string, scalar: Scalar, offset: number): number {
  const [start = 0, end = 0] = scalar.range ?? [];
  const value = scalar.source ?? '';
  let position = scalar.type === 'PLAIN' ? start : start + 1;
  if (scalar.type?.startsWith('BLOCK')) position = text.indexOf('\n', start);
  let found = start;
  for (const character of value.slice(0, offset + 1).replace(/\s/g, '')) {
    found = text.indexOf(character, position);
    if (found < 0 || found >= end) return start;
    position = found + 1;
  }
  return found;
}

function locator(text: string, root: unknown, aliasTargets: Map<Alias, Node>): YamlFile['offsetOf'] {
  const resolve = (node: unknown): unknown => (isAlias(node) ? aliasTargets.get(node) : node);
  const indexes = new Map<unknown, Map<unknown, Pair>>();

  function pairsOf(node: unknown): Map<unknown, Pair> {
    let pairs = indexes.get(node);
    if (pairs) return pairs;
    const own = isMap(node) ? node.items.map((pair) => [(pair.key as Scalar | null)?.source, pair] as const) : [];
    const merges = own.filter(([key]) => key === MERGE_KEY).map(([, pair]) => resolve(pair.value));
    const sources = merges.flatMap((merge) => (isSeq(merge) ? merge.items.map(resolve) : [merge]));
    pairs = new Map([...sources.reverse().flatMap((source) => [...pairsOf(source)]), ...own]);
    indexes.set(node, pairs);
    return pairs;
  }

  return ({ path, atKey, offset }) => {
    let node = root;
    let key: unknown;
    for (const step of path) {
      const parent = resolve(node);
      const pair = isSeq(parent) ? { key: undefined, value: parent.items[Number(step)] } : pairsOf(parent).get(step);
      if (!pair) return startOf(key ?? node);
      key = pair.key;
      node = pair.value;
    }
    const value = resolve(node);
    if (key && (atKey || !isScalar(value) || value.source === '')) return startOf(key);
    return offset !== undefined && isScalar(value) ? offsetInScalar(text, value, offset) : startOf(node);
  };
}

/** Undefined if the YAML is too broken for anything further to make sense. */
export function parseYaml(text: string, report: Report): YamlFile | undefined {
  // The parser's own check for repeated keys takes quadratic time.
  const documents = parseAllDocuments(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });
  const [document, ...others] = documents.filter(
    ({ contents, errors }) => errors.length > 0 || !isScalar(contents) || contents.source !== '',
  );
  for (const other of others)
    report('warning', other.range[0], 'only the first YAML document is read; remove this ---');
  if (!document) return { tree: undefined, offsetOf: () => 0 };

  for (const { code, pos } of document.warnings) {
    if (code === 'TAG_RESOLVE_FAILED' && !text.startsWith('!!', pos[0])) {
      report('warning', pos[0], 'YAML reads a word that starts with ! as a tag and drops it; put the text in quotes');
    }
  }
  if (document.errors.length > 0) {
    for (const { offset, message } of describeErrors(text, document.errors)) report('error', offset, message);
    return undefined;
  }

  const builder = new TreeBuilder((offset, message) => report('error', offset, message));
  try {
    return { tree: builder.build(document.contents), offsetOf: locator(text, document.contents, builder.aliasTargets) };
  } catch (error) {
    if (error instanceof TooLargeError) report('error', error.offset, error.message);
    else if (error instanceof RangeError) report('error', 0, 'the YAML is nested too deeply');
    else throw error;
    return undefined;
  }
}
