// Finds what looks like an attempt to set a password that the loader will not read as one. Any other misplaced key is
// ignored with a warning, but ignoring these would leave open what the operator believes to be protected.
import type { Closure } from '../auth/access.ts';
import type { Path } from '../config-fields/diagnostics.ts';
import { parseYamlBoolean } from '../config-fields/fields.ts';
import { nearest } from '../lib/suggest.ts';
import type { YamlFile } from './yaml-file.ts';
import { isTreeMap, type Tree } from './yaml-tree.ts';

const AUTH_WORD = /^(http|basic|web)*(auth|authentication|authori[sz]ation|login|credentials|htpasswd)(basic|users)*$/;
const SHORT_PASSWORD_WORD = /^(pass|passwd|pwd|pw)$/;
/** One word of a key such as `pagePassword`, `auth.username` or `require_auth`. */
const LOGIN_PART = /^(auth|authentication|htpasswd|login|passphrase|passwd|password|username|users)$/;
/** An `auth` section that a text of several lines has swallowed, because it is indented as far. */
const AUTH_IN_TEXT = /^ *auth: *(\{|\n *(username|password|protect))/m;
/** Sections whose keys are the operator's own words, so that a service or a header may well be named `auth`. */
const DICTIONARY = /^(templates|status\.links|status\.services\.\d+\.names|prometheus\.(headers|params))$/;
const ITEM_LISTS = ['metrics', 'badges', 'graphs', 'cards'];

export interface AuthMistakes {
  closure: Closure;
  /** The `auth` section itself does not say what was meant, so its password must open nothing. */
  isLoginVoid: boolean;
}

type Warn = (offset: number, message: string) => void;

interface Key {
  /** In lower case, and with letters only. */
  word: string;
  /** Its words, in lower case. */
  parts: string[];
  value: Tree;
  path: Path;
}

/** Every key at any depth. In `{protect:all}`, YAML takes both words for one key. */
function* keysIn(tree: Tree, path: Path): Generator<Key> {
  if (typeof tree !== 'object') return;
  for (const [key, value] of Object.entries(tree)) {
    const own = [...path, Array.isArray(tree) ? Number(key) : key];
    const [name = '', joined] = key.split(/[:=]/, 2);
    const parts = name.split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])/).map((part) => part.toLowerCase());
    yield { word: parts.join(''), parts, value: joined ?? value, path: own };
    yield* keysIn(value, own);
  }
}

function isProtectKey({ word, parts, value }: Key): boolean {
  // `project` is as near as any typo, so a near miss must also have the value of one.
  const hasFittingValue = typeof value === 'string' && /^\s*(all|pages)\s*$/i.test(value);
  const isNamed = [word, ...parts].some((one) => /^protect(ed|ion)?$/.test(one));
  return isNamed || (hasFittingValue && nearest(word, ['protect']) !== undefined);
}

/** `auths`, or `auht`. Two edits would also take in `path` and `author`. */
function isTypoOfAuth(word: string): boolean {
  return nearest(word, ['auth'], 1) !== undefined || [...word].sort().join('') === 'ahtu';
}

function isLoginKey({ word, parts, path }: Key): boolean {
  if (AUTH_WORD.test(word) || (path.length === 1 && isTypoOfAuth(word))) return true;
  // In that section, a key such as `authToken` is far likelier to be for Prometheus.
  return path[0] !== 'prometheus' && parts.some((part) => LOGIN_PART.test(part));
}

function looksLikeAuth(key: Key): boolean {
  const { word, value, path } = key;
  if (typeof value === 'string' && AUTH_IN_TEXT.test(value)) return true;
  const parent = path.slice(0, -1).join('.');
  if (DICTIONARY.test(parent)) {
    // A header or a parameter may be a password for Prometheus, and a name or a link may be any text.
    const isPassword = word === 'password' && parent === 'templates' && !String(value).includes('{{');
    return (word === 'auth' && typeof value !== 'string') || (isProtectKey(key) && value === 'all') || isPassword;
  }
  if (SHORT_PASSWORD_WORD.test(word) || nearest(word, ['password', 'passwordfile'])) return true;
  const isTurnedOff = typeof value === 'string' && parseYamlBoolean(value) === false;
  return !isTurnedOff && (isLoginKey(key) || isProtectKey(key));
}

/** Anchors, and the password for Prometheus, however that is spelt. That one protects nothing. */
function isForSomethingElse(key: Key): boolean {
  const [top, second] = key.path;
  if (String(top).startsWith('x-')) return true;
  return top === 'prometheus' && nearest(String(second), ['basicAuth']) !== undefined && !isProtectKey(key);
}

function authKeysIn(tree: Tree): Key[] {
  const found: Key[] = [];
  for (const key of keysIn(tree, [])) if (looksLikeAuth(key) && !isForSomethingElse(key)) found.push(key);
  return found;
}

function isInside(path: Path, outer: Path): boolean {
  return path.length > outer.length && outer.every((step, index) => step === path[index]);
}

/** What the entry, graph or card that the path leads into is called. Either of `name` and `id` may be in its URL. */
function itemNames(tree: Tree, [list, index]: Path): string[] {
  const items = isTreeMap(tree) && ITEM_LISTS.includes(String(list)) ? tree[String(list)] : undefined;
  const item = Array.isArray(items) ? items[Number(index)] : undefined;
  return isTreeMap(item) ? [item.name, item.id].filter((name) => typeof name === 'string') : [];
}

function asksForAll(key: Key): boolean {
  if (typeof key.value === 'string' && /^ *(auth: *\{.*)?protect: *all/m.test(key.value)) return true;
  return isProtectKey(key) && String(key.value).trim().toLowerCase() !== 'pages';
}

function describe({ scope, names }: Closure): string {
  if (scope === 'all') return 'every page and image without a working password answers 403';
  return `pages without a working password answer 403${names.length > 0 ? `, and so do ${names.join(', ')} and all cards` : ''}`;
}

/** Warns of each such mistake, and gives what they close. Undefined if there is none. */
export function findAuthMistakes(yaml: YamlFile, warn: Warn): AuthMistakes | undefined {
  const keys = authKeysIn(yaml.tree);
  const stray = keys.filter(({ path }) => path[0] !== 'auth');
  const ignored = yaml.ignoredDocuments.map(({ tree, offset }) => ({ offset, keys: authKeysIn(tree) }));
  const unread = ignored.filter((document) => document.keys.length > 0);
  const tagOffsets = yaml.tagsUnder('auth');
  if (stray.length + unread.length + tagOffsets.length === 0) return undefined;

  const meantKeys = [...keys, ...unread.flatMap((one) => one.keys)];
  const isForAll = meantKeys.some(asksForAll) || stray.some(({ path }) => path[0] === 'defaults');
  const names = [...new Set(stray.flatMap(({ path }) => itemNames(yaml.tree, path)))];
  const closure: Closure = { scope: isForAll ? 'all' : 'pages', names };
  const report = (offset: number, cause: string): void =>
    warn(offset, `${cause}; until that is mended, ${describe(closure)}`);

  let outermost: Path | undefined;
  for (const { path } of stray) {
    if (outermost && isInside(path, outermost)) continue;
    outermost = path;
    const cause =
      'this looks like a password setting, but those are read only from an "auth:" section at the top level';
    report(yaml.offsetOf({ path, atKey: true }), cause);
  }
  for (const { offset } of unread)
    report(offset, 'what looks like a password setting stands after ---, and is not read');
  for (const offset of tagOffsets) {
    report(
      offset,
      `YAML tags such as !secret are not understood; write $\{NAME} or passwordFile, or put the text in quotes`,
    );
  }
  return { closure, isLoginVoid: tagOffsets.length > 0 };
}
