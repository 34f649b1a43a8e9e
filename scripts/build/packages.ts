import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Metafile } from 'esbuild';

interface Manifest {
  name: string;
  version: string;
  license?: string;
  licenses?: { type: string }[];
  author?: string | { name: string };
}

export interface Package {
  folder: string;
  name: string;
  version: string;
  /** An SPDX expression, such as "MIT OR Apache-2.0". */
  licence?: string;
  author?: string;
}

export function readJson<Value>(file: string): Value {
  return JSON.parse(readFileSync(file, 'utf8'));
}

export function readPackage(folder: string): Package {
  const { name, version, author, license, licenses } = readJson<Manifest>(join(folder, 'package.json'));
  return {
    folder,
    name,
    version,
    licence: license ?? licenses?.map(({ type }) => type).join(' OR '),
    author: typeof author === 'object' ? author.name : author,
  };
}

/** The folders of the packages that have code in the bundle. */
function bundledFolders({ outputs }: Metafile): string[] {
  return Object.values(outputs)
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
}

/** The packages in the bundle and these others, sorted by name, with each version once. */
export function shippedPackages(bundle: Metafile, otherNames: string[]): Package[] {
  const folders = new Set([...bundledFolders(bundle), ...otherNames.map((name) => join('node_modules', name))]);
  const byVersion = new Map([...folders].map(readPackage).map((found) => [`${found.name} ${found.version}`, found]));
  return [...byVersion].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, found]) => found);
}
