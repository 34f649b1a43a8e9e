import { createHash } from 'node:crypto';
import type { Identity } from './identity.ts';

/** The first hex digits of SHA-256. READMEs and feed readers hold ids made from it, so it must never change. */
export function shortHash(text: string, digits: number): string {
  return createHash('sha256').update(text).digest('hex').slice(0, digits);
}

export interface Ids {
  /** Numbered where its group has another service of that name. */
  name: string;
  id: string;
  permanentId: string;
  /** One of its ids has a number, which can pass to another service. */
  isNumbered: boolean;
}

export function slug(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '');
}

/** Hands out each name or id once. */
export class UniqueNames {
  private readonly taken: Set<string>;
  /** Where counting goes on for each base, so that a thousand probes of one host take linear time. */
  private readonly lastNumbers = new Map<string, number>();

  constructor(
    private readonly separator: string,
    taken: Iterable<string> = [],
  ) {
    this.taken = new Set(taken);
  }

  /** `base`, with a number behind it if that is taken. */
  take(base: string): string {
    let candidate = base;
    while (this.taken.has(candidate)) {
      const number = (this.lastNumbers.get(base) ?? 1) + 1;
      this.lastNumbers.set(base, number);
      candidate = `${base}${this.separator}${number}`;
    }
    this.taken.add(candidate);
    return candidate;
  }
}

function countSlugs(services: readonly { name: string }[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { name } of services) counts.set(slug(name), (counts.get(slug(name)) ?? 0) + 1);
  return counts;
}

function permanentIdOf({ name, lastingKey }: Identity): string {
  return `${slug(name) || 'service'}-${shortHash(lastingKey, 6)}`;
}

/** Whether no other service, seen or unseen, can have a better claim to its permanent id. */
export function ownsPermanentId({ key, lastingKey }: Identity): boolean {
  return key === lastingKey;
}

/** Gives each service its own name and ids. Numbers follow the order of the keys, which no query's order changes. */
export function assignIds<Item extends Identity>(items: Iterable<Item>): (Item & Ids)[] {
  const sorted = [...items].sort(
    (left, right) => Number(left.yieldsName) - Number(right.yieldsName) || (left.key < right.key ? -1 : 1),
  );
  const namesInGroup = new Map<string, UniqueNames>();
  const permanentIds = new UniqueNames('-', sorted.filter(ownsPermanentId).map(permanentIdOf));
  const named = sorted.map((item) => {
    const names = namesInGroup.get(item.group) ?? new UniqueNames(' ');
    namesInGroup.set(item.group, names);
    const name = names.take(item.name);
    const base = permanentIdOf(item);
    const permanentId = ownsPermanentId(item) ? base : permanentIds.take(base);
    return { ...item, name, permanentId, isNumbered: name !== item.name || permanentId !== base };
  });

  const usesByAll = countSlugs(named);
  const usesByFirstClaims = countSlugs(named.filter(({ yieldsName }) => !yieldsName));
  const ids = new UniqueNames('-');
  return named.map((item) => {
    const uses = (item.yieldsName ? usesByAll : usesByFirstClaims).get(slug(item.name));
    const base = slug(uses === 1 ? item.name : `${item.group} ${item.name}`) || 'service';
    const id = ids.take(base);
    return { ...item, id, isNumbered: item.isNumbered || id !== base };
  });
}

export function numberedIdAdvice({ id, permanentId }: Ids): string {
  return `the id ${id} is numbered, and can pass to another service; link to ${permanentId}, or tell them apart with names`;
}
