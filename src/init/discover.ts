// Tries the catalogue on a Prometheus.
import type { Entry } from '../badges/entry.ts';
import { entryData } from '../badges/entry-badge.ts';
import { sortedMembers } from '../badges/family.ts';
import { loadConfig } from '../config/load.ts';
import { DAY, SECOND } from '../lib/duration.ts';
import { AppError } from '../lib/errors.ts';
import type { PrometheusClient } from '../prometheus/client.ts';
import { SOURCES } from '../status/sources.ts';
import { ALERTS, exporterRecipes, PROBERS, PROMETHEUS_RECIPES, type Prober } from './catalogue.ts';
import { BY_INSTANCE, type Machines, SPECIAL_MACHINES } from './machines.ts';
import { type Choice, entryOf, type Recipe } from './recipe.ts';

/** Lengths for the status page, longest first. Prometheus keeps 15 days unless it is told otherwise. */
const STATUS_DAYS = [30, 14, 7, 3];

/** What one badge says now. */
export interface Preview {
  member?: string;
  label: string;
  message: string;
}

export interface Found extends Choice {
  previews: Preview[];
}

export interface Skipped {
  recipe: Recipe;
  /** Set where a query failed, rather than gave nothing. */
  failure?: string;
}

export interface Discovery {
  found: Found[];
  probers: Prober[];
  /** How many days of a status page the history can fill. */
  statusDays: number;
}

export type OnOutcome = (outcome: Found | Skipped, position: number, total: number) => void;

async function hasData(client: PrometheusClient, promql: string | undefined, time?: number): Promise<boolean> {
  return promql === undefined || (await client.instant(promql, time)).samples.length > 0;
}

/** Goes through the loader and the badge's own code, so that what is found here is what will be served. */
async function previewsOf(client: PrometheusClient, choice: Choice): Promise<Preview[]> {
  const bytes = Buffer.from(JSON.stringify({ badges: [entryOf(choice)] }));
  const { config } = await loadConfig(bytes, { file: 'recipe', variables: {}, willConnect: false });
  const entry = config?.entries.get(choice.recipe.name) as Entry;
  const { samples } = await client.instant(choice.variant.query);
  const members = entry.each === undefined ? [undefined] : sortedMembers(samples, entry.each);
  return members
    .map((member) => ({ member, ...entryData({ entry, member }, samples, () => {}) }))
    .filter(({ isMissing }) => !isMissing);
}

/** A query that Prometheus refuses costs only its variant. A Prometheus that has gone away ends the search. */
async function tryRecipe(client: PrometheusClient, recipe: Recipe): Promise<Found | Skipped> {
  let failure: string | undefined;
  for (const variant of recipe.variants) {
    try {
      if (!(await hasData(client, recipe.when)) || !(await hasData(client, variant.when))) continue;
      const previews = await previewsOf(client, { recipe, variant });
      if (previews.length > 0) return { recipe, variant, previews };
    } catch (error) {
      if (!(error instanceof AppError) || error.code !== 'query_error') throw error;
      failure ??= error.detail;
    }
  }
  return { recipe, failure };
}

async function findMachines(client: PrometheusClient): Promise<Machines> {
  for (const machines of SPECIAL_MACHINES) if (await hasData(client, machines.when)) return machines;
  return BY_INSTANCE;
}

async function findProbers(client: PrometheusClient): Promise<Prober[]> {
  const probers: Prober[] = [];
  for (const prober of PROBERS) {
    if (await hasData(client, `count(${SOURCES[prober.source].state}${prober.match})`)) probers.push(prober);
  }
  return probers;
}

/** The longest page whose oldest day has data. A longer one would fail `check --strict --live`. */
async function findStatusDays(client: PrometheusClient, probers: Prober[]): Promise<number> {
  if (probers.length === 0) return 1;
  const anyProbe = probers.map(({ source, match }) => `count(${SOURCES[source].state}${match})`).join(' or ');
  for (const days of STATUS_DAYS) {
    if (await hasData(client, anyProbe, Math.floor((Date.now() - (days - 1) * DAY) / SECOND))) return days;
  }
  return 1;
}

/** Throws an AppError, with the cause and the fix, if Prometheus cannot be asked. */
export async function discover(client: PrometheusClient, onOutcome: OnOutcome): Promise<Discovery> {
  const found: Found[] = [];
  async function tryAll(recipes: Recipe[]): Promise<void> {
    for (const [index, recipe] of recipes.entries()) {
      const outcome = await tryRecipe(client, recipe);
      if ('variant' in outcome) found.push(outcome);
      onOutcome(outcome, index + 1, recipes.length);
    }
  }

  await tryAll([...exporterRecipes(await findMachines(client)), ALERTS]);
  if (found.every(({ recipe }) => recipe === ALERTS)) await tryAll(PROMETHEUS_RECIPES);
  const probers = await findProbers(client);
  return { found, probers, statusDays: await findStatusDays(client, probers) };
}
