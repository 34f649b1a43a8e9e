import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { packIcons } from '../../src/drawing/icon-pack.ts';

/** The packages that the assets are taken from, for the notices. */
export const ASSET_PACKAGES = ['simple-icons', '@mdi/svg', '@expo-google-fonts/open-sans', 'anafanafo'];

const ICON_FOLDERS = { si: 'node_modules/simple-icons/icons', mdi: 'node_modules/@mdi/svg/svg' };
const FONT = 'node_modules/@expo-google-fonts/open-sans/400Regular/OpenSans_400Regular.ttf';
const WIDTH_TABLES = 'node_modules/anafanafo/data';

function readIcons(): Map<string, string> {
  const icons = new Map<string, string>();
  for (const [set, folder] of Object.entries(ICON_FOLDERS)) {
    for (const file of readdirSync(folder)) {
      const path = /<path d="([^"]+)"/.exec(readFileSync(join(folder, file), 'utf8'))?.[1];
      if (!path) throw new Error(`${join(folder, file)} has no path`);
      icons.set(`${set}:${basename(file, '.svg')}`, path);
    }
  }
  return icons;
}

/** Writes the files that promshield reads as it runs, so that the packages they come from need not be installed. */
export function writeAssets(folder: string): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'icons.pack'), packIcons(readIcons()));
  copyFileSync(FONT, join(folder, basename(FONT)));
  // As raw numbers, because parsing a table would cost the first badge 10 ms.
  for (const file of readdirSync(WIDTH_TABLES)) {
    const triples: number[][] = JSON.parse(readFileSync(join(WIDTH_TABLES, file), 'utf8'));
    writeFileSync(join(folder, `${basename(file, '.json')}.widths`), Float64Array.from(triples.flat()));
  }
}
