import { type Alias, isAlias, isMap, isScalar, isSeq, type Node, type Pair, type YAMLMap } from 'yaml';

/**
 * Scalars stay the text that was typed. Only the schema knows whether `1.10` or `no` is a number, a flag or a title.
 * YAML's null is undefined.
 */
export type Tree = string | undefined | Tree[] | TreeMap;
export interface TreeMap {
  [key: string]: Tree;
}

export const MERGE_KEY = '<<';
/** The top-level lists whose items have a name. */
export const NAMED_LISTS = ['metrics', 'badges', 'graphs', 'cards'];
/** Any text under these top-level keys may be a password, so no message repeats it. */
export const SECRET_SECTIONS = ['prometheus', 'auth'];
/** About four times what the largest file without aliases can weigh. */
const MAX_WEIGHT = 32 * 1024 * 1024;
const NODE_WEIGHT = 16;

export class TooLargeError extends Error {
  constructor(readonly offset: number) {
    super('aliases expand to more than the limit of 32 MiB');
  }
}

export function isTreeMap(tree: Tree): tree is TreeMap {
  return typeof tree === 'object' && !Array.isArray(tree);
}

export function startOf(node: unknown): number {
  return (node as Node | null)?.range?.[0] ?? 0;
}

/** Turns YAML nodes into a tree in one pass. An alias shares its anchor's tree, and is charged its full weight. */
export class TreeBuilder {
  readonly aliasTargets = new Map<Alias, Node>();
  private readonly anchors = new Map<string, { node: Node; tree: Tree; weight: number }>();
  private weight = 0;
  /** The keys that lead to the node that is being built. */
  private readonly path: string[] = [];

  constructor(private readonly onError: (offset: number, message: string) => void) {}

  build(node: unknown): Tree {
    if (isAlias(node)) return this.follow(node);
    const before = this.weight;
    const tree = this.convert(node);
    this.weight += NODE_WEIGHT + (typeof tree === 'string' ? tree.length : 0);
    const anchor = (node as Node | null)?.anchor;
    if (anchor) this.anchors.set(anchor, { node: node as Node, tree, weight: this.weight - before });
    return tree;
  }

  private follow(alias: Alias): Tree {
    const anchor = this.anchors.get(alias.source);
    if (!anchor) {
      this.onError(startOf(alias), 'this alias has no &anchor above it; put text that starts with * in quotes');
      return undefined;
    }
    this.aliasTargets.set(alias, anchor.node);
    this.weight += anchor.weight;
    if (this.weight > MAX_WEIGHT) throw new TooLargeError(startOf(alias));
    return anchor.tree;
  }

  private convert(node: unknown): Tree {
    if (isMap(node)) return this.convertMap(node);
    if (isSeq(node)) return node.items.map((item) => this.build(item));
    if (!isScalar(node)) return undefined;
    const text = node.source ?? '';
    return node.type === 'PLAIN' && !node.tag?.endsWith(':str') && /^(|~|null|Null|NULL)$/.test(text)
      ? undefined
      : text;
  }

  private convertMap(node: YAMLMap): TreeMap {
    const own: TreeMap = Object.create(null);
    const merged: TreeMap[] = [];
    for (const pair of node.items) {
      const key = this.keyOf(pair);
      this.path.push(key);
      const value = this.build(pair.value);
      this.path.pop();
      if (key === MERGE_KEY) {
        const sources = Array.isArray(value) ? value : [value];
        if (sources.every(isTreeMap)) merged.push(...sources);
        else if (!isAlias(pair.value) || value !== undefined)
          this.onError(startOf(pair.key), '<< takes an alias of a mapping, or a list of them');
      } else if (key in own) {
        const subject = SECRET_SECTIONS.includes(this.path[0] ?? '') ? 'this key' : `the key "${key}"`;
        const way = this.path.length === 0 ? 'move what is under it to the first' : 'start a new entry with "- "';
        this.onError(startOf(pair.key), `${subject} stands here twice; remove one, or ${way}`);
      } else {
        own[key] = value;
      }
    }
    for (const [key, value] of merged.flatMap((source) => Object.entries(source))) {
      if (!(key in own)) own[key] = value;
    }
    return own;
  }

  /** An unquoted `{{x}}` is a mapping whose key is a mapping. It is reported where its value is read. */
  private keyOf({ key }: Pair): string {
    const tree = this.build(key);
    return typeof tree === 'string' ? tree : ((isScalar(key) ? key.source : undefined) ?? `{${startOf(key)}}`);
  }
}
