// Reads what `init` needs from a config that is already there. The file may be broken in any way.

import { existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { stringify } from 'yaml';
import { readConfigFile } from '../config/file.ts';
import { parseYaml } from '../config/yaml-file.ts';
import { isTreeMap, type Tree, type TreeMap } from '../config/yaml-tree.ts';
import { decode } from '../lib/decode.ts';
import { OperatorError } from '../lib/errors.ts';
import { isStream } from './target.ts';

export interface Existing {
  /** The file's top-level keys. There are none where it is missing, cannot be read, or is no YAML mapping. */
  sections: TreeMap;
  /** Its `auth` section as YAML. */
  auth?: string;
}

/** A top-level `auth` key, with the lines that are indented under it. */
const AUTH_SECTION = /^auth *:.*(\n(\s*\n)*[ \t].*)*/m;

function sectionsIn(text: string): TreeMap {
  const tree = parseYaml(text, () => {})?.tree;
  return isTreeMap(tree) ? tree : {};
}

/** The section as it was typed, which also works in a broken file. One that leans on an anchor is written anew. */
function authIn(text: string, { auth }: TreeMap): string | undefined {
  const [typed] = AUTH_SECTION.exec(text.replaceAll('\r', '')) ?? [];
  if (typed && (auth === undefined || isDeepStrictEqual(sectionsIn(typed).auth, auth))) return `${typed}\n`;
  return auth === undefined ? undefined : stringify({ auth }, { schema: 'failsafe', lineWidth: 0 });
}

export function readExisting(file: string): Existing {
  if (!existsSync(file) || isStream(file)) return { sections: {} };
  try {
    const { text } = decode(readConfigFile(file));
    const sections = sectionsIn(text);
    return { sections, auth: authIn(text, sections) };
  } catch (error) {
    if (error instanceof OperatorError) return { sections: {} };
    throw error;
  }
}

/** The names of the items in these lists. */
export function namesIn(...lists: Tree[]): Tree[] {
  const items = lists.flatMap((list) => (Array.isArray(list) ? list : []));
  return items.filter(isTreeMap).map(({ name, id }) => name ?? id);
}
