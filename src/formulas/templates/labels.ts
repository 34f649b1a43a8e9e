import type { LabelsRead } from '../formula.ts';
import { FUNCTIONS } from './functions.ts';
import { isCall } from './handlebars-check.ts';

/** The two objects through which a template can reach labels. */
type Source = 'root' | 'labels';

/** What an expression may stand for. For text and numbers it is empty. */
type Sources = readonly Source[];

interface Scope {
  /** `this`, then `..`, and so on outwards. */
  contexts: readonly Sources[];
  blockParameters: ReadonlyMap<string, Sources>;
}

/** Handlebars never takes such a path for a block parameter. */
const SCOPED_PATH = /^\.|this\b/;
const BUILT_IN_HELPERS = ['lookup', 'if', 'unless', 'each', 'with'];

function literalKey(node: hbs.AST.Expression | undefined): string | undefined {
  const isLiteral = node?.type === 'StringLiteral' || node?.type === 'NumberLiteral';
  return isLiteral ? String((node as hbs.AST.StringLiteral).value) : undefined;
}

/** Follows `labels` through a template, and notes each name that is taken from it. */
class LabelFinder {
  readonly names = new Set<string>();
  readsAll = false;

  visitProgram(program: hbs.AST.Program | undefined, scope: Scope): void {
    for (const node of program?.body ?? []) {
      if (node.type === 'BlockStatement') this.visitBlock(node as hbs.AST.BlockStatement, scope);
      if (node.type !== 'MustacheStatement') continue;
      const mustache = node as hbs.AST.MustacheStatement;
      this.useWhole(isCall(mustache) ? this.resolveCall(mustache, scope) : this.resolve(mustache.path, scope));
    }
  }

  private visitBlock({ path, params, hash, program, inverse }: hbs.AST.BlockStatement, scope: Scope): void {
    const subject = params.flatMap((parameter) => this.resolve(parameter, scope));
    if (path.original !== 'with') this.useWhole(subject);
    for (const { value } of hash?.pairs ?? []) this.useWhole(this.resolve(value, scope));

    const changesContext = path.original === 'with' || path.original === 'each';
    const contexts = changesContext ? [subject, ...scope.contexts] : scope.contexts;
    this.visitProgram(program, { contexts, blockParameters: this.bind(program, subject, scope) });
    this.visitProgram(inverse, { ...scope, blockParameters: this.bind(inverse, [], scope) });
  }

  /** Adds the names in `as |name|`. */
  private bind(program: hbs.AST.Program | undefined, subject: Sources, scope: Scope): Scope['blockParameters'] {
    const blockParameters = new Map(scope.blockParameters);
    for (const name of program?.blockParams ?? []) {
      // Such a name hides the helper, so that what looks like a call is none.
      if (FUNCTIONS.has(name) || BUILT_IN_HELPERS.includes(name)) this.readsAll = true;
      blockParameters.set(name, subject);
    }
    return blockParameters;
  }

  private resolve(node: hbs.AST.Expression, scope: Scope): Sources {
    if (node.type === 'SubExpression') return this.resolveCall(node as hbs.AST.SubExpression, scope);
    return node.type === 'PathExpression' ? this.resolvePath(node as hbs.AST.PathExpression, scope) : [];
  }

  private resolveCall({ path, params }: hbs.AST.SubExpression | hbs.AST.MustacheStatement, scope: Scope): Sources {
    const operands = params.flatMap((parameter) => this.resolve(parameter, scope));
    const key = (path as hbs.AST.PathExpression).original === 'lookup' ? literalKey(params[1]) : undefined;
    if (key !== undefined) return this.follow(operands, [key]);
    this.useWhole(operands);
    return [];
  }

  private resolvePath(path: hbs.AST.PathExpression, { contexts, blockParameters }: Scope): Sources {
    const [head = '', ...rest] = path.parts;
    const isBareName = path.depth === 0 && !SCOPED_PATH.test(path.original);
    const blockParameter = isBareName ? blockParameters.get(head) : undefined;
    if (blockParameter) return this.follow(blockParameter, rest);
    if (path.data) {
      // These lead to the data of a block, and from there to the root.
      if (head === '' || head === '_parent') this.readsAll = true;
      return head === 'root' ? this.follow(['root'], rest) : [];
    }
    // `..` skips a block that left the context as it was, so it may mean any context further out. Repeats are dropped,
    // since they would double with each level of nesting.
    const candidates = path.depth === 0 ? contexts.slice(0, 1) : contexts.slice(path.depth);
    return this.follow([...new Set(candidates.flat())], path.parts);
  }

  private follow(start: Sources, keys: readonly string[]): Sources {
    let sources = start;
    for (const key of keys) {
      if (sources.includes('labels')) this.names.add(key);
      sources = sources.includes('root') && key === 'labels' ? ['labels'] : [];
    }
    return sources;
  }

  /** An object that is printed, iterated or handed to a helper could show any label. */
  private useWhole(sources: Sources): void {
    if (sources.length > 0) this.readsAll = true;
  }
}

/** The labels that a template names, or all of them if it uses `labels` in any other way. */
export function labelsReadBy(program: hbs.AST.Program): LabelsRead {
  const finder = new LabelFinder();
  finder.visitProgram(program, { contexts: [['root']], blockParameters: new Map() });
  return finder.readsAll ? 'all' : finder.names;
}
