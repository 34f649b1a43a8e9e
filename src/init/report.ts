// What `init` prints.
import { markdownImage } from '../badges/snippets.ts';
import { shorten } from '../lib/text.ts';
import { pathSegment } from '../lib/url.ts';
import { CARD_ID } from './config-text.ts';
import type { Found, Preview, Skipped } from './discover.ts';
import { graphsOf } from './recipe.ts';

const SHOWN_MEMBERS = 6;

function describePreviews(previews: Preview[]): string {
  const shown = previews.slice(0, SHOWN_MEMBERS).map(({ member, message }) => {
    return shorten(member === undefined ? message : `${member} ${message}`, 80);
  });
  if (previews.length > SHOWN_MEMBERS) shown.push(`and ${previews.length - SHOWN_MEMBERS} more`);
  return shown.join(', ');
}

/** The sources worth installing: one that only narrows an earlier one, such as "X with a node label", is left out. */
function wantedSources({ recipe }: Skipped): string {
  const sources = recipe.variants.filter(({ when }) => when === undefined).map(({ source }) => source);
  const products = sources.map((source) => source.replace(/(,| with).*/, ''));
  return sources.filter((_, index) => products.indexOf(products[index] as string) === index).join(', or ');
}

export function progressLine(outcome: Found | Skipped, position: number, total: number): string {
  const start = `[${String(position).padStart(String(total).length)}/${total}] ${outcome.recipe.name.padEnd(10)}`;
  if ('variant' in outcome) return `${start}  ${describePreviews(outcome.previews)}`;
  return `${start}  skipped: ${outcome.failure ? `the query failed: ${outcome.failure}` : `needs ${wantedSources(outcome)}`}`;
}

export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** The card, then each badge, then the graphs. `base` ends in a slash. */
export function readmeLines(found: readonly Found[], hasStatus: boolean, base: string): string[] {
  const card = found.length > 0 ? [markdownImage('Overview', `${base}cards/${CARD_ID}.svg`)] : [];
  const badges = found.flatMap(({ recipe, previews }) =>
    previews.slice(0, SHOWN_MEMBERS).map(({ member, label }) => {
      const path = member === undefined ? recipe.name : `${recipe.name}/${pathSegment(member)}`;
      return markdownImage(label, `${base}badges/${path}.svg`);
    }),
  );
  if (hasStatus) badges.push(`[${markdownImage('Status', `${base}status/health`)}](${base}status)`);
  const graphs = graphsOf(found).map(({ id, title }) => markdownImage(`${title}, last 24 hours`, `${base}graphs/${id}.svg`));
  return [card, badges, graphs].filter((lines) => lines.length > 0).flatMap((lines) => ['', ...lines]);
}
