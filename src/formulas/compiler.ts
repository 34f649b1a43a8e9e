import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { SourceError } from '../lib/errors.ts';
import { didYouMean } from '../lib/suggest.ts';
import type { CompiledFormula, Formula } from './formula.ts';

type Compiled = CompiledFormula | SourceError;
type Compile = () => CompiledFormula | Promise<CompiledFormula>;

async function attempt(compile: Compile): Promise<Compiled> {
  try {
    return await compile();
  } catch (error) {
    if (error instanceof SourceError) return error;
    throw error;
  }
}

/** Compiles each distinct template and expression once, and loads an engine only if the config uses it. */
export class FormulaCompiler {
  private readonly compiled = new Map<string, Compiled>();
  private readonly named = new Map<string, Formula | undefined>();

  constructor(private readonly diagnostics: Diagnostics) {}

  async define(templates: Record<string, string> = {}): Promise<void> {
    for (const [name, source] of Object.entries(templates))
      this.named.set(name, await this.template(source, ['templates', name]));
  }

  async template(source: string, path: Path): Promise<Formula | undefined> {
    const { compileTemplate } = await import('./templates/compile.ts');
    // A YAML block ends in a line break that nobody means to show.
    return this.once('template', source, path, () => compileTemplate(source.replace(/\n+$/, '')));
  }

  async expression(source: string | undefined, path: Path): Promise<Formula | undefined> {
    if (source === undefined) return undefined;
    const { compileExpression } = await import('./cel/compile.ts');
    return this.once('expression', source, path, () => compileExpression(source));
  }

  async valueTemplate(written: string | undefined, path: Path): Promise<Formula | undefined> {
    if (written === undefined) return undefined;
    if (this.named.has(written.trim())) return this.named.get(written.trim());
    if (written.includes('{{')) return this.template(written, path);
    const hint = didYouMean(written, this.named.keys(), '; define it under templates, or write "{{helper value}}"');
    this.diagnostics.warn(path, `valueTemplate "${written}" names no template, so it is shown as it is${hint}`);
    return () => written;
  }

  private async once(kind: string, source: string, path: Path, compile: Compile): Promise<Formula | undefined> {
    const key = `${kind} ${source}`;
    const outcome = this.compiled.get(key) ?? (await attempt(compile));
    this.compiled.set(key, outcome);
    if (outcome instanceof SourceError) {
      this.diagnostics.error({ path, offset: outcome.offset }, `${this.diagnostics.keyAt(path)}: ${outcome.message}`);
      return undefined;
    }
    for (const { offset, message } of outcome.warnings) this.diagnostics.warn({ path, offset }, message);
    return Object.assign(outcome.formula, { labelsRead: outcome.labels });
  }
}
