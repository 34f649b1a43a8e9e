import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { LRUCache } from 'lru-cache';

export interface Icon {
  set: 'si' | 'mdi';
  name: string;
  /** SVG path data in a 24 by 24 box. */
  path: string;
}

// Importing either package costs over 30 MB, so single files are read, and found by way of one that will stay.
const KNOWN_FILES = { si: 'simple-icons/icons/github.svg', mdi: '@mdi/svg/svg/home.svg' };
const loaded = new LRUCache<string, Icon>({ maxSize: 256 * 1024, sizeCalculation: ({ path }) => 200 + path.length });
const indexes: Partial<Record<Icon['set'], { folder: string; names: string }>> = {};

/** The names are one string, "/a/b/c/", which is a fifth of the size of a Set. */
function indexOf(set: Icon['set']): { folder: string; names: string } {
  if (!indexes[set]) {
    const folder = dirname(createRequire(import.meta.url).resolve(KNOWN_FILES[set]));
    indexes[set] = { folder, names: `/${readdirSync(folder).join('/').replaceAll('.svg', '')}/` };
  }
  return indexes[set];
}

/** Takes `si:SLUG` or `mdi:NAME`. Only a name that the folder's listing holds is ever made into a path. */
export function findIcon(reference: string): Icon | undefined {
  const [, set, name] = (/^(si|mdi):([\w-]{1,80})$/.exec(reference) ?? []) as [string?, Icon['set']?, string?];
  if (!set || !name) return undefined;
  if (!loaded.has(reference)) {
    const { folder, names } = indexOf(set);
    if (!names.includes(`/${name}/`)) return undefined;
    const path = /<path d="([^"]+)"/.exec(readFileSync(join(folder, `${name}.svg`), 'utf8'))?.[1];
    if (path) loaded.set(reference, { set, name, path });
  }
  return loaded.get(reference);
}

/** shields.io's `logo` is a Simple Icons slug, and people also write the title: "Home Assistant", "Node.js". */
export function findLogo(logo: string): Icon | undefined {
  const name = logo.toLowerCase();
  return findIcon(
    name.includes(':') ? name : `si:${name.replace(/[ -]/g, '').replaceAll('.', 'dot').replaceAll('+', 'plus')}`,
  );
}

export function iconNames(): string[] {
  return (['si', 'mdi'] as const).flatMap((set) =>
    indexOf(set)
      .names.slice(1, -1)
      .split('/')
      .map((name) => `${set}:${name}`),
  );
}

export function iconSvg({ path }: Icon, fill: string): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path fill="${fill}" d="${path}"/></svg>`;
}
