import { type Document, isScalar, visit } from 'yaml';
import { startOf } from './yaml-tree.ts';

/** The keys whose text is shown as it is written. */
const SHOWN_KEYS = ['valueOverride', 'noData', 'title', 'prefix', 'suffix', 'unit'];

/**
 * Finds an unquoted `true` or `false` where text is to be shown. Helm reads `valueOverride: on` as a boolean and writes
 * `true`, so the badge would say a word that its owner never typed.
 */
export function bareBooleans(document: Document): { offset: number; message: string }[] {
  const found: { offset: number; message: string }[] = [];
  visit(document, {
    Pair(_, { key, value }) {
      if (!isScalar(key) || !SHOWN_KEYS.includes(String(key.value))) return;
      if (!isScalar(value) || value.type !== 'PLAIN' || value.tag || !/^(true|false)$/.test(value.source ?? '')) return;
      const [word, others] = value.source === 'true' ? ['on', 'yes and y'] : ['off', 'no and n'];
      found.push({
        offset: startOf(value),
        message: `${key.value} shows the word "${value.source}"; Helm writes that for an unquoted ${word}, ${others}, so put the text that you want in quotes, as in ${key.value}: "${word}"`,
      });
    },
  });
  return found;
}
