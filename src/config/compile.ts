import { compileDefaultStyle, compileEntries, type Entry } from '../badges/config.ts';
import { Formulas } from '../badges/formulas.ts';
import type { BadgeStyle } from '../badges/style.ts';
import { compileGraphs, type Graph, graphsOfEntries } from '../graphs/config.ts';
import type { Diagnostics } from '../lib/diagnostics.ts';
import type { LoadContext } from '../lib/interpolate.ts';
import type { Backend } from '../prometheus/backend.ts';
import { compileBackend } from '../prometheus/config.ts';
import { compileStatus } from '../status/config.ts';
import type { StatusPlan } from '../status/plan.ts';
import { currentEntries, currentGraphs, currentSettings } from './kromgo.ts';
import type { RawConfig } from './schema.ts';

type CompiledKey = 'prometheus' | 'metrics' | 'badges' | 'templates' | 'graphs' | 'status';

/** A whole config, ready to serve. A section that needs no compiling is here just as zod gave it. */
export interface Config extends Readonly<Omit<RawConfig, CompiledKey>> {
  /** Undefined only in a `check` that was told of no Prometheus. */
  readonly backend?: Backend;
  readonly entries: ReadonlyMap<string, Entry>;
  readonly graphs: ReadonlyMap<string, Graph>;
  /** The graph of each entry that publishes its history. */
  readonly entryGraphs: ReadonlyMap<string, Graph>;
  readonly status?: StatusPlan;
  /** For badges that belong to no entry. */
  readonly badgeStyle: BadgeStyle;
  readonly healthPort: number;
}

/** Has each feature compile its section. `keys` are the file's top-level keys, in the file's order. */
export async function compileConfig(
  raw: RawConfig,
  keys: string[],
  loadContext: LoadContext,
  diagnostics: Diagnostics,
): Promise<Config> {
  const { prometheus, metrics, badges, templates, graphs, status, ...plain } = raw;
  const { maxAge, badgeSize, healthPort } = currentSettings(raw);
  const formulas = new Formulas(diagnostics);
  await formulas.define(templates);
  const badgeStyle = compileDefaultStyle(raw.defaults.badge, badgeSize, diagnostics);
  const context = { diagnostics, formulas, maxAge, badgeStyle };
  const entries = await compileEntries(currentEntries(raw, keys, diagnostics), context);

  return {
    ...plain,
    backend: compileBackend(prometheus, loadContext, diagnostics),
    cache: { ...raw.cache, maxAge },
    entries,
    graphs: await compileGraphs(currentGraphs(raw), raw.defaults.graph, context),
    entryGraphs: graphsOfEntries(entries, raw.defaults.graph),
    status: compileStatus(status, entries, diagnostics),
    badgeStyle,
    healthPort,
  };
}
