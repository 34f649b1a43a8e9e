import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Metafile } from 'esbuild';

const RULE = '='.repeat(100);
const INTRODUCTION = `promshield is under the MIT licence, in the file LICENSE. It contains or installs the libraries, icons and fonts
below, each under its own licence. The source of each is the npm package of that name and version.`;

interface Manifest {
  name: string;
  version: string;
  license?: string;
  licenses?: { type: string }[];
  author?: string | { name: string };
}

interface BrandIcon {
  slug: string;
  source: string;
  license?: { type: string; url?: string };
}

function readJson<Value>(file: string): Value {
  return JSON.parse(readFileSync(file, 'utf8'));
}

/** The folders of the packages that have code in the bundle. */
function bundledFolders({ outputs }: Metafile): string[] {
  return Object.values(outputs)
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
}

/** Simple Icons is CC0 as a collection, but some of its icons have a licence of their own. */
function brandIconLicences(folder: string): string {
  const lines = readJson<BrandIcon[]>(join(folder, 'data/simple-icons.json')).flatMap(({ slug, source, license }) =>
    license ? `si:${slug}: ${license.url ?? license.type}, from ${source}` : [],
  );
  return ['The brands are trademarks of their owners. These icons have their own licences:', ...lines].join('\n');
}

function noticeFor(folder: string): string {
  const { name, version, author, ...manifest } = readJson<Manifest>(join(folder, 'package.json'));
  const licence = manifest.license ?? manifest.licenses?.map(({ type }) => type).join(' OR ');
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  if (texts.length === 0) {
    if (!licence) throw new Error(`${name} has no licence, so it cannot be shipped`);
    const holder = typeof author === 'object' ? author.name : author;
    texts.push(`By ${holder ?? 'its authors'}. The package names its licence, and has no file with the text.`);
  }
  if (name === 'simple-icons') texts.push(brandIconLicences(folder));
  return [`${RULE}\n${name} ${version} (${licence ?? 'see below'})\n${RULE}`, ...texts].join('\n\n');
}

/** The licences of all that is in the bundle, and of these other packages. */
export function thirdPartyNotices(bundle: Metafile, otherPackages: string[]): string {
  const folders = [...bundledFolders(bundle), ...otherPackages.map((name) => join('node_modules', name))];
  const notices = new Set([...new Set(folders)].map(noticeFor));
  return `${[INTRODUCTION, ...[...notices].sort()].join('\n\n')}\n`;
}
