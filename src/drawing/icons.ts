import { LRUCache } from 'lru-cache';
import { assetPath } from './assets.ts';
import { IconPack } from './icon-pack.ts';

/** An icon of one colour, from Simple Icons or Material Design Icons. */
export interface Icon {
  set: 'si' | 'mdi';
  name: string;
  /** SVG path data in a 24 by 24 box. */
  path: string;
}

/** An image of the user's own, which keeps its colours. */
export interface IconFile {
  set: 'file';
  dataUrl: string;
}

export type BadgeIcon = Icon | IconFile;

const loaded = new LRUCache<string, Icon>({ maxSize: 256 * 1024, sizeCalculation: ({ path }) => 200 + path.length });
let pack: IconPack | undefined;

function openPack(): IconPack {
  pack ??= new IconPack(assetPath('icons.pack'));
  return pack;
}

/** Takes `si:SLUG` or `mdi:NAME`. */
export function findIcon(reference: string): Icon | undefined {
  const cached = loaded.get(reference);
  if (cached) return cached;
  const path = openPack().find(reference);
  if (!path) return undefined;
  const [set, name] = reference.split(':') as [Icon['set'], string];
  const icon = { set, name, path };
  loaded.set(reference, icon);
  return icon;
}

/** shields.io's `logo` is a Simple Icons slug, and people also write the title: "Home Assistant", "Node.js". */
export function findLogo(logo: string): Icon | undefined {
  const name = logo.toLowerCase();
  return findIcon(
    name.includes(':') ? name : `si:${name.replace(/[ -]/g, '').replaceAll('.', 'dot').replaceAll('+', 'plus')}`,
  );
}

export function iconNames(): string[] {
  return openPack().names();
}

/** The icon as an SVG document. `fill` colours an icon from a set. */
export function iconSvg(icon: BadgeIcon, fill: string): string {
  const content =
    icon.set === 'file'
      ? `<image width="24" height="24" href="${icon.dataUrl}"/>`
      : `<path fill="${fill}" d="${icon.path}"/>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">${content}</svg>`;
}

export function iconDataUrl(icon: BadgeIcon, fill: string): string {
  if (icon.set === 'file') return icon.dataUrl;
  return `data:image/svg+xml;base64,${Buffer.from(iconSvg(icon, fill)).toString('base64')}`;
}
