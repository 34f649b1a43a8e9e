import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Package, readJson } from './packages.ts';

const RULE = '='.repeat(100);
const INTRODUCTION = `promshield is under the MIT licence, in the file LICENSE. It contains or installs the libraries, icons and fonts
below, each under its own licence. The source of each is the npm package of that name and version.`;

interface BrandIcon {
  slug: string;
  source: string;
  license?: { type: string; url?: string };
}

/** Simple Icons is CC0 as a collection, but some of its icons have a licence of their own. */
function brandIconLicences(folder: string): string {
  const lines = readJson<BrandIcon[]>(join(folder, 'data/simple-icons.json')).flatMap(({ slug, source, license }) =>
    license ? `si:${slug}: ${license.url ?? license.type}, from ${source}` : [],
  );
  return ['The brands are trademarks of their owners. These icons have their own licences:', ...lines].join('\n');
}

function noticeFor({ folder, name, version, licence, author }: Package): string {
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  if (texts.length === 0) {
    if (!licence) throw new Error(`${name} has no licence, so it cannot be shipped`);
    texts.push(`By ${author ?? 'its authors'}. The package names its licence, and has no file with the text.`);
  }
  if (name === 'simple-icons') texts.push(brandIconLicences(folder));
  return [`${RULE}\n${name} ${version} (${licence ?? 'see below'})\n${RULE}`, ...texts].join('\n\n');
}

export function thirdPartyNotices(packages: Package[]): string {
  return `${[INTRODUCTION, ...packages.map(noticeFor)].join('\n\n')}\n`;
}
