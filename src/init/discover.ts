// Tries the recipes on a Prometheus.

import type { Entry } from '../badges/config.ts';
import { entryData } from '../badges/entry-badge.ts';
import { sortedMembers } from '../badges/family.ts';
import { loadConfig } from '../config/load.ts';
import { AppError } from '../lib/errors.ts';
import { MINOR_RECIPES, RECIPES } from './catalogue.ts';
import { describeCount } from './counting/tally.ts';
import type { Lab } from './lab.ts';
import { MACHINE_COLUMNS } from './machine-table/columns.ts';
import { entryOf, type Found, type Needs, type Preview, type Recipe, type Skipped, type Variant } from './recipe.ts';
import { PROMETHEUS_RECIPES } from './recipes/prometheus.ts';

export type OnOutcome = (outcome: Found | Skipped, position: number, total: number) => void;

/** Goes through the loader and the badge's own code, so that what is found here is what will be served. */
async function previewsOf(lab: Lab, recipe: Recipe, variant: Variant): Promise<Preview[]> {
  const samples = await lab.query(variant.query);
  if (samples.length === 0) return [];
  const bytes = Buffer.from(JSON.stringify({ badges: [entryOf({ recipe, variant })] }));
  const { config } = await loadConfig(bytes, { file: 'recipe', variables: {}, willConnect: false });
  const entry = config?.entries.get(recipe.name) as Entry;
  const members = entry.each === undefined ? [undefined] : sortedMembers(samples, entry.each);
  return members.flatMap((member) => {
    const { label, message, isMissing } = entryData({ entry, member }, samples, () => {});
    return isMissing ? [] : [{ member, title: label, message }];
  });
}

/** Gives text where there is a reason to tell, and undefined where the variant merely has no data. */
async function tryVariant(
  lab: Lab,
  recipe: Recipe,
  written: Recipe['variants'][number],
): Promise<Found | string | undefined> {
  const variant = typeof written === 'function' ? await written(lab) : written;
  if (typeof variant !== 'object') return variant;
  if (variant.when && !(await lab.has(variant.when))) return undefined;
  const previews = await previewsOf(lab, recipe, variant);
  if (previews.length === 0) return undefined;
  const counted = variant.counts && (await describeCount(lab, variant.counts, variant.leftOut));
  return { recipe, variant, previews, counted };
}

async function whatIsMissing(lab: Lab, { exporter, metrics, flag, window, otherwise }: Needs): Promise<string> {
  for (const metric of metrics) {
    const isThere = await lab.has(window ? `last_over_time(${metric}[${window}])` : metric);
    if (!isThere) return `needs ${exporter}: ${metric} is missing${flag ? ` (see ${flag})` : ''}`;
  }
  return otherwise ?? `${metrics.join(' and ')} gave no usable value`;
}

/** A query that Prometheus refuses costs only its variant. A Prometheus that has gone away ends the search. */
function refusal(error: unknown): string {
  if (!(error instanceof AppError) || error.code !== 'query_error') throw error;
  return `the query failed: ${error.detail}`;
}

async function tryRecipe(lab: Lab, recipe: Recipe): Promise<Found | Skipped> {
  let reason: string | undefined;
  for (const variant of recipe.variants) {
    const outcome = await tryVariant(lab, recipe, variant).catch(refusal);
    if (typeof outcome === 'object') return outcome;
    reason ??= outcome;
  }
  return { recipe, reason: reason ?? (await whatIsMissing(lab, recipe.needs).catch(refusal)) };
}

/** Throws an AppError, with the cause and the fix, if Prometheus cannot be asked. */
export async function discover(lab: Lab, onOutcome: OnOutcome): Promise<Found[]> {
  const found: Found[] = [];
  // The recipes are tried side by side, and reported in order.
  async function tryAll(recipes: Recipe[]): Promise<void> {
    const attempts = recipes.map((recipe) => tryRecipe(lab, recipe));
    // The loop throws the first failure. This keeps the later ones from counting as unhandled.
    void Promise.allSettled(attempts);
    for (const [index, attempt] of attempts.entries()) {
      let outcome = await attempt;
      const query = 'variant' in outcome && outcome.variant.query;
      const twin = found.find(({ variant }) => variant.query === query);
      if (twin) outcome = { recipe: outcome.recipe, reason: `${twin.recipe.name} already shows it` };
      if ('variant' in outcome) found.push(outcome);
      onOutcome(outcome, index + 1, recipes.length);
    }
  }

  // A wrong address or password fails here, once, and not as a reason to skip each recipe.
  await lab.query('vector(1)');
  await tryAll(RECIPES);
  if (found.every(({ recipe }) => MINOR_RECIPES.includes(recipe))) await tryAll(PROMETHEUS_RECIPES);
  return found;
}

/** The columns of the table of machines that the lab has. */
export async function discoverMachines(lab: Lab): Promise<Found[]> {
  const outcomes = await Promise.all(MACHINE_COLUMNS.map((recipe) => tryRecipe(lab, recipe)));
  return outcomes.filter((outcome) => 'variant' in outcome);
}
