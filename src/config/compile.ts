import type { Auth } from '../auth/access.ts';
import { compileLogin } from '../auth/config.ts';
import { compileDefaultStyle, compileEntries, type Entry } from '../badges/config.ts';
import type { BadgeStyle } from '../badges/style.ts';
import { type CardConfig, compileCards } from '../cards/config.ts';
import type { Diagnostics } from '../config-fields/diagnostics.ts';
import type { LoadContext } from '../config-fields/interpolate.ts';
import { FormulaCompiler } from '../formulas/compiler.ts';
import { compileGraphs, type Graph, graphsOfEntries } from '../graphs/config.ts';
import { timeZoneWarning } from '../lib/time-zone.ts';
import type { Backend } from '../prometheus/backend.ts';
import { compileBackend } from '../prometheus/config.ts';
import { compileStatus, type StatusConfig } from '../status/config.ts';
import type { AuthMistakes } from './auth-mistakes.ts';
import { currentEntries, currentGraphs, currentSettings } from './kromgo.ts';
import type { RawConfig } from './schema.ts';
import type { YamlFile } from './yaml-file.ts';

type CompiledKey = 'auth' | 'prometheus' | 'metrics' | 'badges' | 'templates' | 'graphs' | 'cards' | 'status';

/** A whole config, ready to serve. A section that needs no compiling is here just as zod gave it. */
export interface Config extends Readonly<Omit<RawConfig, CompiledKey>> {
  /** Undefined only in a `check` that was told of no Prometheus. */
  readonly backend?: Backend;
  readonly auth: Auth;
  readonly entries: ReadonlyMap<string, Entry>;
  readonly graphs: ReadonlyMap<string, Graph>;
  /** The graph of each entry that publishes its history. */
  readonly entryGraphs: ReadonlyMap<string, Graph>;
  readonly cards: ReadonlyMap<string, CardConfig>;
  readonly status?: StatusConfig;
  /** For badges that belong to no entry. */
  readonly badgeStyle: BadgeStyle;
  readonly healthPort: number;
  /** When its file was last changed, in Unix milliseconds. */
  readonly changedAt?: number;
}

/** What the file shows and its parsed sections do not. */
interface FileFacts {
  keysAt: YamlFile['keysAt'];
  authMistakes?: AuthMistakes;
}

/** Has each feature compile its section. */
export async function compileConfig(
  raw: RawConfig,
  { keysAt, authMistakes }: FileFacts,
  loadContext: LoadContext,
  diagnostics: Diagnostics,
): Promise<Config> {
  const { prometheus, metrics, badges, templates, graphs, cards, status, ...plain } = raw;
  const { maxAge, badgeSize, healthPort } = currentSettings(raw);
  const zoneWarning = timeZoneWarning(raw.timezone);
  if (zoneWarning) diagnostics.warn(['timezone'], zoneWarning);
  const formulas = new FormulaCompiler(diagnostics);
  await formulas.define(templates);
  const badgeStyle = compileDefaultStyle(raw.defaults.badge, badgeSize, diagnostics);
  const context = { diagnostics, formulas, maxAge, badgeStyle, loadContext };
  const entries = await compileEntries(currentEntries(raw, keysAt([]), diagnostics), context);
  const statusConfig = await compileStatus(
    status,
    { entries, timeZone: raw.timezone, changedAt: loadContext.changedAt },
    diagnostics,
  );
  const login = raw.auth && compileLogin(raw.auth, loadContext, diagnostics);

  return {
    ...plain,
    auth: { login: authMistakes?.isLoginVoid ? undefined : login, closure: authMistakes?.closure },
    backend: compileBackend(prometheus, loadContext, diagnostics),
    cache: { ...raw.cache, maxAge },
    entries,
    graphs: await compileGraphs(currentGraphs(raw, keysAt), raw.defaults.graph, context),
    entryGraphs: graphsOfEntries(entries, raw.defaults.graph),
    cards: compileCards(cards, diagnostics),
    status: statusConfig,
    badgeStyle,
    healthPort,
    changedAt: loadContext.changedAt,
  };
}
