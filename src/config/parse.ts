import type * as z from 'zod';
import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { configSchema, type RawConfig } from './schema.ts';
import { handleUnknownKey } from './unknown-keys.ts';
import { isTreeMap, SECRET_SECTIONS, type Tree, type TreeMap } from './yaml-tree.ts';

type Issue = z.core.$ZodIssue;

/** Their keys are the operator's own text, not the schema's. */
const SECRET_DICTIONARIES = ['headers', 'params'];

/** A union is a scalar or a section, and any scalar passes. So its issues are those of the section, which comes last. */
function withoutUnions(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union') return [issue];
  return (issue.errors.at(-1) ?? []).map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] }));
}

function subjectOf(path: Path): string {
  const key = path.findLast((step) => typeof step === 'string') ?? 'the config';
  if (typeof path.at(-1) === 'number') return `each item of ${key}`;
  return path[0] === 'prometheus' && SECRET_DICTIONARIES.includes(String(path.at(-2)))
    ? `each value of ${path.at(-2)}`
    : key;
}

function reportValue(issue: Issue, path: Path, diagnostics: Diagnostics): void {
  // A misplaced value in such a section may be a password.
  const message = SECRET_SECTIONS.includes(String(path[0])) ? issue.message.replace(/, not ".*/s, '') : issue.message;
  const severity = (issue.code === 'custom' && issue.params?.severity) || 'error';
  diagnostics.add(severity, path, `${subjectOf(path)} ${message}`);
}

/** Aliases share their anchor's tree, and removing a value in one place must not remove it in another. */
function unshared(tree: Tree): Tree {
  if (Array.isArray(tree)) return tree.map(unshared);
  if (!isTreeMap(tree)) return tree;
  return Object.fromEntries(Object.entries(tree).map(([key, value]) => [key, unshared(value)]));
}

function containerAt(root: Tree, path: Path): TreeMap {
  return path.reduce((tree, step) => (tree as TreeMap)[step], root) as TreeMap;
}

function withoutAnchorKeys(root: Tree): Tree {
  return isTreeMap(root) ? Object.fromEntries(Object.entries(root).filter(([key]) => !key.startsWith('x-'))) : root;
}

export interface Parsed {
  raw: RawConfig;
  /** The keys that were left out, since the schema does not know them or refuses their values. */
  dropped: Path[];
}

/**
 * Parses the file with zod. Whatever zod refuses is reported and removed, and the rest is parsed again, so that its
 * templates and expressions can be checked in the same run. Undefined if the file as a whole is refused.
 */
export function parseConfig(file: Tree, diagnostics: Diagnostics): Parsed | undefined {
  const dropped: Path[] = [];
  const tree = unshared(withoutAnchorKeys(file));
  for (;;) {
    const { data, error } = configSchema.safeParse(tree, { jitless: true });
    if (!error) return data && { raw: data, dropped };
    for (const issue of error.issues.flatMap(withoutUnions)) {
      const path = issue.path as Path;
      if (issue.code === 'unrecognized_keys') {
        const section = containerAt(tree, path);
        for (const key of issue.keys) {
          handleUnknownKey({ key, section, path, known: issue.message.split(', ') }, diagnostics);
          dropped.push([...path, key]);
          delete section[key];
        }
        continue;
      }
      reportValue(issue, path, diagnostics);
      if (path.length === 0) return undefined;
      dropped.push(path);
      delete containerAt(tree, path.slice(0, -1))[path.at(-1) as string];
    }
  }
}
