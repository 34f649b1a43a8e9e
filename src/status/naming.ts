import { cleanText } from '../lib/text.ts';
import type { ServiceBlock } from './promql.ts';

export interface Identity {
  /** Equal for all series of one service. It may hold a whole URL, and is never shown. */
  key: string;
  name: string;
  group: string;
}

/** A probe's URL can hold a path, a token or a password, so only its host is shown. */
function hostOf(value: string): string | undefined {
  const address =
    /^[a-z][a-z\d+.-]*:\/\/(.*)$/is.exec(value.trim())?.[1] ??
    /^([\w-]+(?:\.[\w-]+)+(?::\d+)?[/?].*)$/s.exec(value)?.[1];
  if (address === undefined) return undefined;
  return URL.canParse(`http://${address}`) ? new URL(`http://${address}`).hostname : 'service';
}

export function identify(block: ServiceBlock, written: string, writtenGroup: string | undefined): Identity {
  const group = cleanText(writtenGroup ? (hostOf(writtenGroup) ?? writtenGroup) : (block.group ?? ''));
  const mapped = block.names.get(written);
  return {
    key: JSON.stringify([group, mapped ?? written]),
    name: cleanText(mapped ?? hostOf(written) ?? written),
    group,
  };
}

export function slug(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '');
}

function firstFree(taken: Set<string>, numbered: (number: number) => string): string {
  let number = 1;
  while (taken.has(numbered(number))) number++;
  taken.add(numbered(number));
  return numbered(number);
}

/** Gives each service its own name and id. They are numbered in the order of their keys, which no query's order changes. */
export function nameApart<Item extends Identity>(items: Iterable<Item>): (Item & { id: string })[] {
  const namesInGroup = new Map<string, Set<string>>();
  const named = [...items]
    .sort((left, right) => (left.key < right.key ? -1 : 1))
    .map((item) => {
      const taken = namesInGroup.get(item.group) ?? new Set();
      namesInGroup.set(item.group, taken);
      return { ...item, name: firstFree(taken, (number) => (number > 1 ? `${item.name} ${number}` : item.name)) };
    });
  const uses = new Map<string, number>();
  for (const { name } of named) uses.set(slug(name), (uses.get(slug(name)) ?? 0) + 1);
  const ids = new Set<string>();
  return named.map((item) => {
    const base = slug(uses.get(slug(item.name)) === 1 ? item.name : `${item.group} ${item.name}`) || 'service';
    return { ...item, id: firstFree(ids, (number) => (number > 1 ? `${base}-${number}` : base)) };
  });
}
