// What `init` prints.

import { memberUrl } from '../badges/family.ts';
import { markdownImage, markdownPicture } from '../badges/snippets.ts';
import { shorten } from '../lib/text.ts';
import { PHONE_COLUMNS, PHONE_WIDTH } from '../publishing/gallery-items.ts';
import { RECIPES } from './catalogue.ts';
import { type Findings, planPictures } from './plan.ts';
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

/** A whole section: the badges, then the cards and the graphs. Its links are the gallery's. `base` ends in a slash. */
export function readmeLines(findings: Findings, base: string): string[] {
  const { cards, graphs } = planPictures(findings);
  const badges = findings.found.flatMap(({ recipe, previews }) =>
    previews
      .slice(0, SHOWN_MEMBERS)
      .map(({ member, title }) => markdownImage(title, `${base}badges/${memberUrl(recipe.name, member)}`)),
  );
  if (findings.status?.isPublished) badges.push(`[${markdownImage('Status', `${base}status/health`)}](${base}status)`);
  const picture = (title: string, imagePath: string, phoneLook: Record<string, string>): string[] => [
    markdownPicture({ name: title, title, imagePath, look: {}, ownTheme: 'auto', phoneLook }, { base }),
  ];
  const paragraphs = [
    ['## Home lab'],
    badges,
    ...cards
      .filter(({ isPublished }) => isPublished)
      .map(({ keys }) => picture(keys.title, `cards/${keys.id}`, { columns: `${PHONE_COLUMNS}` })),
    ...graphs.map(({ id, title }) => picture(`${title}, last 24 hours`, `graphs/${id}`, { width: `${PHONE_WIDTH}` })),
  ];
  return paragraphs.flatMap((lines) => ['', ...lines]);
}
