// Finds the configs inside a file for Kubernetes: a HelmRelease, a chart's values, a ConfigMap or an Argo CD Application.
import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseAllDocuments,
  type Scalar,
  visit,
  type YAMLMap,
} from 'yaml';
import { nearest } from '../lib/suggest.ts';
import { NAMED_LISTS } from './yaml-tree.ts';

const CHART_VALUES = [
  'config',
  'existingConfigMap',
  'httpRoute',
  'ingress',
  'resources',
  'replicaCount',
  'controllers',
];

export interface Position {
  line: number;
  column: number;
}

export interface EmbeddedConfig {
  text: string;
  /** Where a position of `text` is in the file around it. */
  locate(position: Position): Position;
}

export interface Manifest {
  configs: EmbeddedConfig[];
  /** The first place where the file's own YAML is broken. */
  brokenAt?: Position;
}

function keysOf(map: YAMLMap): string[] {
  return map.items.map(({ key }) => String(key));
}

/** A mistyped list counts if it holds queries, so that the check can name the typo. */
function isList(key: string, value: unknown): boolean {
  if (!isSeq(value)) return false;
  const hasQueries = value.items.some((item) => isMap(item) && item.has('query'));
  return NAMED_LISTS.includes(key) || (hasQueries && nearest(key, NAMED_LISTS) !== undefined);
}

/** Other programs have a `config` too, so it goes by the keys. */
function isConfig(node: unknown): boolean {
  if (!isMap(node)) return false;
  if (keysOf(node).some((key) => isList(key, node.get(key)))) return true;
  return node.hasIn(['status', 'services']) || /^https?:/.test(String(node.get('prometheus')));
}

function isForKubernetes({ contents }: Document): boolean {
  if (!isMap(contents) || isConfig(contents)) return false;
  return contents.has('apiVersion') || keysOf(contents).some((key) => CHART_VALUES.includes(key));
}

/** The mapping's own text, on the lines where it stands. An alias of something outside it is spelled out. */
function fromMapping(text: string, map: YAMLMap, document: Document): EmbeddedConfig {
  const [start = 0, end = 0] = map.range ?? [];
  const pieces = [text.slice(0, start).replace(/[^\n]/g, ' ')];
  let done = start;
  visit(map, {
    Alias(_, alias) {
      const target = alias.resolve(document);
      const [from = 0, to = 0] = alias.range ?? [];
      if (!target || (target.range?.[0] ?? 0) >= start) return;
      pieces.push(text.slice(done, from), JSON.stringify(target.toJS(document)));
      done = to;
    },
  });
  return { text: [...pieces, text.slice(done, end)].join(''), locate: (position) => position };
}

/** Only a `|` block keeps its lines. For any other text, every position is that of its start. */
function fromScalar(text: string, scalar: Scalar<string>, start: Position): EmbeddedConfig {
  if (scalar.type !== 'BLOCK_LITERAL') return { text: scalar.value, locate: () => start };
  const firstIndent = (lines: string): number => /^( *)\S/m.exec(lines)?.[1]?.length ?? 0;
  const indent = firstIndent(text.slice(text.indexOf('\n', scalar.range?.[0]))) - firstIndent(scalar.value);
  return { text: scalar.value, locate: ({ line, column }) => ({ line: start.line + line, column: column + indent }) };
}

class YamlText {
  readonly documents: Document.Parsed[];
  private readonly lines = new LineCounter();

  constructor(private readonly text: string) {
    this.documents = parseAllDocuments(text, { schema: 'failsafe', uniqueKeys: false, lineCounter: this.lines });
  }

  positionOf(offset = 0): Position {
    const { line, col } = this.lines.linePos(offset);
    return { line, column: col };
  }

  /** Each mapping under the key `config`, and each text that is a config or holds one. */
  configs(): EmbeddedConfig[] {
    const found: EmbeddedConfig[] = [];
    for (const document of this.documents) {
      visit(document, {
        Pair: (_, pair) => {
          const value = (isAlias(pair.value) ? pair.value.resolve(document) : pair.value) as Node | null;
          // kubectl keeps a copy of the whole object in an annotation.
          if (String(pair.key) === 'annotations') return visit.SKIP;
          if (isScalar<string>(value)) found.push(...this.configsInText(value));
          if (String(pair.key) !== 'config' || !isMap(value) || !isConfig(value)) return undefined;
          found.push(fromMapping(this.text, value, document));
          return visit.SKIP;
        },
      });
    }
    return found;
  }

  private configsInText(scalar: Scalar<string>): EmbeddedConfig[] {
    if (!/\n|^\{/.test(scalar.value)) return [];
    const outer = fromScalar(this.text, scalar, this.positionOf(scalar.range?.[0]));
    const inner = new YamlText(scalar.value);
    if (inner.documents.some(({ contents }) => isConfig(contents))) return [outer];
    return inner.configs().map(({ text, locate }) => ({ text, locate: (position) => outer.locate(locate(position)) }));
  }
}

/** Undefined where the file is not one for Kubernetes, and so is itself the config. */
export function readManifest(text: string): Manifest | undefined {
  // This spares a large config from being parsed twice.
  if (!new RegExp(`\\b(apiVersion|${CHART_VALUES.join('|')})"?:`).test(text)) return undefined;
  const yaml = new YamlText(text);
  const { documents } = yaml;
  if (isConfig(documents[0]?.contents) || !documents.some(isForKubernetes)) return undefined;
  const [error] = documents.flatMap(({ errors }) => errors);
  return error ? { configs: [], brokenAt: yaml.positionOf(error.pos[0]) } : { configs: yaml.configs() };
}
