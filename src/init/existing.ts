// Reads what `init` needs from a config that is already there. The file may be broken in any way.
import { existsSync } from 'node:fs';
import { readConfigFile } from '../config/file.ts';
import { parseYaml } from '../config/yaml-file.ts';
import { isTreeMap, type Tree, type TreeMap } from '../config/yaml-tree.ts';
import { decode } from '../lib/decode.ts';
import { OperatorError } from '../lib/errors.ts';
import { isStream } from './target.ts';

/** The file's top-level keys. There are none where it is missing, cannot be read, or is no YAML mapping. */
export function readExisting(file: string): TreeMap {
  if (!existsSync(file) || isStream(file)) return {};
  try {
    const tree = parseYaml(decode(readConfigFile(file)).text, () => {})?.tree;
    return isTreeMap(tree) ? tree : {};
  } catch (error) {
    if (error instanceof OperatorError) return {};
    throw error;
  }
}

/** The names of the items in these lists. */
export function namesIn(...lists: Tree[]): Tree[] {
  const items = lists.flatMap((list) => (Array.isArray(list) ? list : []));
  return items.filter(isTreeMap).map(({ name, id }) => name ?? id);
}
