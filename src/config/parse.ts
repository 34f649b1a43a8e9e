import type * as z from 'zod';
import type { Diagnostics, Path } from '../lib/diagnostics.ts';
import { didYouMean, nearest } from '../lib/suggest.ts';
import { configSchema, type RawConfig } from './schema.ts';
import { isTreeMap, type Tree, type TreeMap } from './yaml-tree.ts';

type Issue = z.core.$ZodIssue;

/** Mistyping one of these would quietly publish more than was meant. */
const GUARD_KEYS = ['hidden', 'formats', 'publicLabels', 'gallery', 'history', 'maxDuration'];

/** A union is a scalar or a section, and any scalar passes. So its issues are those of the section, which comes last. */
function withoutUnions(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union') return [issue];
  return (issue.errors.at(-1) ?? []).map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] }));
}

function reportUnknownKey(key: string, known: string[], path: Path, diagnostics: Diagnostics): void {
  const place = { path: [...path, key], atKey: true };
  const hint = didYouMean(key, known, `; the keys here are ${known.join(', ')}`);
  if (nearest(key, GUARD_KEYS)) {
    diagnostics.error(place, `unknown key "${key}", and ignoring it could publish more than was meant${hint}`);
    return;
  }
  const oddity = /[^ -~]/.test(key) ? ' (it holds a character that is not ASCII)' : '';
  diagnostics.warn(place, `unknown key "${key}" is ignored${oddity}${hint}`);
}

function reportValue(issue: Issue, path: Path, diagnostics: Diagnostics): void {
  const key = path.findLast((step) => typeof step === 'string') ?? 'the config';
  const subject = typeof path.at(-1) === 'number' ? `each item of ${key}` : key;
  // A misplaced value in this block may be a password.
  const message = path[0] === 'prometheus' ? issue.message.replace(/, not ".*/s, '') : issue.message;
  const severity = (issue.code === 'custom' && issue.params?.severity) || 'error';
  diagnostics.add(severity, path, `${subject} ${message}`);
}

/** Aliases share their anchor's tree, and removing a value in one place must not remove it in another. */
function unshared(tree: Tree): Tree {
  if (Array.isArray(tree)) return tree.map(unshared);
  if (!isTreeMap(tree)) return tree;
  return Object.fromEntries(Object.entries(tree).map(([key, value]) => [key, unshared(value)]));
}

function remove(root: Tree, path: Path): void {
  const parent = path.slice(0, -1).reduce((tree, step) => (tree as TreeMap)[step], root);
  delete (parent as TreeMap)[path.at(-1) as string];
}

function withoutAnchorKeys(root: Tree): Tree {
  return isTreeMap(root) ? Object.fromEntries(Object.entries(root).filter(([key]) => !key.startsWith('x-'))) : root;
}

/**
 * Parses the file with zod. Whatever zod refuses is reported and removed, and the rest is parsed again, so that its
 * templates and expressions can be checked in the same run. Undefined if the file as a whole is refused.
 */
export function parseConfig(file: Tree, diagnostics: Diagnostics): RawConfig | undefined {
  const tree = unshared(withoutAnchorKeys(file));
  for (;;) {
    const { data, error } = configSchema.safeParse(tree, { jitless: true });
    if (!error) return data;
    for (const issue of error.issues.flatMap(withoutUnions)) {
      const path = issue.path as Path;
      if (issue.code === 'unrecognized_keys') {
        for (const key of issue.keys) {
          reportUnknownKey(key, issue.message.split(', '), path, diagnostics);
          remove(tree, [...path, key]);
        }
        continue;
      }
      reportValue(issue, path, diagnostics);
      if (path.length === 0) return undefined;
      remove(tree, path);
    }
  }
}
