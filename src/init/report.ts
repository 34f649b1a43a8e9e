// What `init` prints.
import { snippetsFor } from '../badges/snippets.ts';
import { MAIN_CARD_ID } from '../cards/schema.ts';
import { shorten } from '../lib/text.ts';
import { pathSegment } from '../lib/url.ts';
import { RECIPES } from './catalogue.ts';
import type { Found, Preview, Skipped } from './recipe.ts';

const SHOWN_MEMBERS = 6;
const NAME_WIDTH = Math.max(...RECIPES.map(({ name }) => name.length));

function describePreviews(previews: Preview[]): string {
  const shown = previews.slice(0, SHOWN_MEMBERS).map(({ member, message }) => {
    return shorten(member === undefined ? message : `${member} ${message}`, 80);
  });
  if (previews.length > SHOWN_MEMBERS) shown.push(`and ${previews.length - SHOWN_MEMBERS} more`);
  return shown.join(', ');
}

export function progressLine(outcome: Found | Skipped, position: number, total: number): string {
  const start = `[${String(position).padStart(String(total).length)}/${total}] ${outcome.recipe.name.padEnd(NAME_WIDTH)}`;
  if (!('variant' in outcome)) return `${start}  skipped: ${outcome.reason}`;
  return `${start}  ${describePreviews(outcome.previews)}${outcome.counted ? `  (${outcome.counted})` : ''}`;
}

export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function markdownImage(title: string, imagePath: string, base: string): string {
  return new Map(snippetsFor({ name: title, title, imagePath }, { base })).get('Markdown') as string;
}

/** The card, then each badge, then the graphs. `base` ends in a slash. */
export function readmeLines(found: readonly Found[], hasStatus: boolean, base: string): string[] {
  const card = found.length > 0 ? [markdownImage('Overview', `cards/${MAIN_CARD_ID}.svg`, base)] : [];
  const badges = found.flatMap(({ recipe, previews }) =>
    previews.slice(0, SHOWN_MEMBERS).map(({ member, title }) => {
      const path = member === undefined ? recipe.name : `${recipe.name}/${pathSegment(member)}`;
      return markdownImage(title, `badges/${path}.svg`, base);
    }),
  );
  if (hasStatus) badges.push(`[${markdownImage('Status', 'status/health', base)}](${base}status)`);
  const graphs = found
    .filter(({ recipe }) => recipe.hasGraph)
    .map(({ recipe }) => markdownImage(`${recipe.keys.title}, last 24 hours`, `graphs/${recipe.name}.svg`, base));
  return [card, badges, graphs].filter((lines) => lines.length > 0).flatMap((lines) => ['', ...lines]);
}
