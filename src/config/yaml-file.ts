import {
  type Alias,
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type Node,
  type Pair,
  parseAllDocuments,
  type Scalar,
} from 'yaml';
import type { Path, Place, Severity } from '../config-fields/diagnostics.ts';
import { bareBooleans } from './bare-booleans.ts';
import { describeErrors } from './yaml-errors.ts';
import { MERGE_KEY, startOf, TooLargeError, type Tree, TreeBuilder } from './yaml-tree.ts';

export interface YamlFile {
  tree: Tree;
  offsetOf(place: Place): number;
  /** The keys of a mapping in the file's order. An object would put those first that are numbers. */
  keysAt(path: Path): string[];
  /** The documents after the first, and where each starts. */
  ignoredDocuments: { tree: Tree; offset: number }[];
  /** Where a tag such as `!secret` stands in a top-level section. `!!str` is none, since it changes nothing. */
  tagsUnder(key: string): number[];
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

function locator(
  text: string,
  root: unknown,
  aliasTargets: Map<Alias, Node>,
): Pick<YamlFile, 'offsetOf' | 'keysAt' | 'tagsUnder'> {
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

  function tagsIn(node: unknown): number[] {
    const { tag } = (resolve(node) ?? {}) as Node;
    const inner = [...pairsOf(resolve(node)).values()].flatMap(({ key, value }) => [...tagsIn(key), ...tagsIn(value)]);
    return tag && !tag.endsWith(':str') ? [startOf(node), ...inner] : inner;
  }

  function offsetOf({ path, atKey, offset }: Place): number {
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
  }

  function keysAt(path: Path): string[] {
    const child = (node: unknown, step: Path[number]): unknown =>
      resolve(isSeq(node) ? node.items[Number(step)] : pairsOf(node).get(step)?.value);
    const keys = [...pairsOf(path.reduce(child, root)).keys()];
    return keys.filter((key) => typeof key === 'string').filter((key) => key !== MERGE_KEY);
  }

  return { offsetOf, keysAt, tagsUnder: (key) => [...new Set(tagsIn(pairsOf(root).get(key)?.value))] };
}

/** As much as can be made of a document that is not read. */
function ignoredTree({ contents }: Document): Tree {
  try {
    return new TreeBuilder(() => {}).build(contents);
  } catch {
    return undefined;
  }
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
  if (!document)
    return { tree: undefined, offsetOf: () => 0, keysAt: () => [], ignoredDocuments: [], tagsUnder: () => [] };

  for (const { code, pos } of document.warnings) {
    if (code === 'TAG_RESOLVE_FAILED' && !text.startsWith('!!', pos[0])) {
      report('warning', pos[0], 'YAML reads a word that starts with ! as a tag and drops it; put the text in quotes');
    }
  }
  if (document.errors.length > 0) {
    for (const { offset, message } of describeErrors(text, document.errors)) report('error', offset, message);
    return undefined;
  }

  for (const { offset, message } of bareBooleans(document)) report('warning', offset, message);
  const builder = new TreeBuilder((offset, message) => report('error', offset, message));
  try {
    const tree = builder.build(document.contents);
    const ignoredDocuments = others.map((other) => ({ tree: ignoredTree(other), offset: other.range[0] }));
    return { tree, ignoredDocuments, ...locator(text, document.contents, builder.aliasTargets) };
  } catch (error) {
    if (error instanceof TooLargeError) report('error', error.offset, error.message);
    else if (error instanceof RangeError) report('error', 0, 'the YAML is nested too deeply');
    else throw error;
    return undefined;
  }
}
