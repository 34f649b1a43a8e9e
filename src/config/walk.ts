import * as z from 'zod';
import type { Diagnostics, Path } from '../lib/diagnostics.ts';
import { didYouMean, nearest } from '../lib/suggest.ts';
import { isTreeMap, type Tree, type TreeMap } from './yaml-tree.ts';

/** Mistyping one of these would quietly publish more than was meant. */
const GUARDS = ['hidden', 'formats', 'publicLabels', 'gallery', 'history', 'maxDuration'];
const ALLOW_LISTS = ['formats', 'publicLabels'];
const COLORS = ['color', 'labelColor'];

/**
 * Reads a tree by its zod schema, leaving out and reporting each part that is wrong. zod's own parse gives nothing
 * once anything is wrong, and then the templates in the rest of the file could not be checked in the same run.
 */
export function walk<Schema extends z.ZodType>(
  root: Schema,
  rootTree: Tree,
  diagnostics: Diagnostics,
): z.output<Schema> | undefined {
  function refuse(path: Path, message: string): undefined {
    const key = path.findLast((step) => typeof step === 'string') ?? 'the config';
    const subject = typeof path.at(-1) === 'number' ? `each item of ${key}` : key;
    // A misplaced value in this block may be a password.
    diagnostics.error(path, `${subject} ${path[0] === 'prometheus' ? message.replace(/, not ".*/s, '') : message}`);
  }

  function unknownKey(key: string, known: string[], path: Path): void {
    if (path.length === 0 && key.startsWith('x-')) return;
    const place = { path: [...path, key], atKey: true };
    const guard = nearest(key, GUARDS);
    const hint = didYouMean(key, known, `; the keys here are ${known.join(', ')}`);
    if (guard)
      diagnostics.error(place, `unknown key "${key}", and ignoring it could publish more than was meant${hint}`);
    else
      diagnostics.warn(
        place,
        `unknown key "${key}" is ignored${/[^ -~]/.test(key) ? ' (it holds a character that is not ASCII)' : ''}${hint}`,
      );
  }

  function emptyKey(key: string, path: Path): void {
    if (ALLOW_LISTS.includes(key))
      diagnostics.error(path, `${key} is empty; write [] for none, or remove the key for all`);
    if (COLORS.includes(key))
      diagnostics.warn(path, `${key} is empty; an unquoted # starts a comment, so write "#e05d44" in quotes`);
  }

  function readSection({ shape }: z.ZodObject, tree: TreeMap, path: Path): Record<string, unknown> {
    const section: Record<string, unknown> = {};
    for (const [key, value] of Object.entries(tree)) {
      if (!Object.hasOwn(shape, key)) unknownKey(key, Object.keys(shape), path);
      else if (value === null || value === '') emptyKey(key, [...path, key]);
      else section[key] = read(shape[key], value, [...path, key]);
    }
    return section;
  }

  function readLeaf(schema: z.ZodType, tree: Tree, path: Path): unknown {
    if (typeof tree !== 'string')
      return refuse(path, 'must be a single value; put text that starts with { or [ in quotes');
    const { data, error } = schema.safeParse(tree);
    return error ? refuse(path, error.issues[0]?.message ?? 'is wrong') : data;
  }

  function read(schema: z.core.$ZodType, tree: Tree, path: Path): unknown {
    if (tree === null) return undefined;
    if (schema instanceof z.ZodOptional) return read(schema.unwrap(), tree, path);
    if (schema instanceof z.ZodUnion)
      return read(schema.options[typeof tree === 'string' ? 0 : 1] as z.ZodType, tree, path);
    if (schema instanceof z.ZodArray) {
      if (!Array.isArray(tree)) return refuse(path, 'must be a list: write [a, b], or start each item with "- "');
      return tree.map((item, index) => read(schema.element, item, [...path, index]));
    }
    if (schema instanceof z.ZodObject) {
      if (isTreeMap(tree)) return readSection(schema, tree, path);
      return refuse(path, `must be a mapping, with keys such as ${Object.keys(schema.shape).slice(0, 3).join(', ')}`);
    }
    if (!(schema instanceof z.ZodRecord)) return readLeaf(schema as z.ZodType, tree, path);
    if (!isTreeMap(tree)) return refuse(path, 'must be a mapping, with a "name: value" on each line');
    const pairs = Object.entries(tree).map(([key, value]) => [key, read(schema.valueType, value, [...path, key])]);
    return Object.fromEntries(pairs.filter(([, value]) => value !== undefined));
  }

  return read(root, rootTree, []) as z.output<Schema> | undefined;
}

/** A list's items with their paths. Items that were empty or unreadable are holes, so that indexes stay true. */
export function itemsOf<Item>(list: readonly (Item | undefined)[] | undefined, path: Path): [Item, Path][] {
  return (list ?? []).flatMap((item, index) => (item === undefined ? [] : [[item, [...path, index]]]));
}

export function valuesOf<Item>(list: readonly (Item | undefined)[] | undefined): Item[] | undefined {
  return list?.filter((item) => item !== undefined);
}

/** Whether the key has a value. One that was written but unreadable has been reported already. */
export function requireKey<Section extends object>(
  section: Section,
  key: keyof Section & string,
  example: string,
  path: Path,
  diagnostics: Diagnostics,
): boolean {
  const value = section[key];
  const isBlank = typeof value === 'string' && value.trim() === '';
  if (isBlank || !(key in section))
    diagnostics.error(isBlank ? [...path, key] : path, `${key} is missing; add "${key}: ${example}"`);
  return value !== undefined && !isBlank;
}
