import { readdirSync, readFileSync } from 'node:fs';

const markdownIn = (folder, options) =>
  readdirSync(folder, options)
    .filter((file) => file.endsWith('.md'))
    .map((file) => `${folder}/${file}`);

/** Every Markdown file that a user reads. */
export const PAGES = [...markdownIn('.'), ...markdownIn('docs'), ...markdownIn('deploy', { recursive: true })];

/** The text of each fenced block of one language in a Markdown file. */
export function codeBlocks(file, language) {
  const blocks = readFileSync(file, 'utf8').matchAll(/^( *)```(\w*)\n(.*?)^\1```/gms);
  return [...blocks]
    .filter(([, , own]) => own === language)
    .map(([, indent, , text]) => text.replace(new RegExp(`^${indent}`, 'gm'), ''));
}
