import { readFileSync } from 'node:fs';

/** The text of each fenced block of one language in a Markdown file. */
export function codeBlocks(file, language) {
  const blocks = readFileSync(file, 'utf8').matchAll(/^( *)```(\w*)\n(.*?)^\1```/gms);
  return [...blocks]
    .filter(([, , own]) => own === language)
    .map(([, indent, , text]) => text.replace(new RegExp(`^${indent}`, 'gm'), ''));
}
