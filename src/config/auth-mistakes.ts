// Finds what looks like an attempt to set a password that the loader will not read as one. Any other misplaced key is
// ignored with a warning, but ignoring these would leave open what the operator believes to be protected. A key that
// the schema knows is never one of them, whatever it is called.
import type { Closure } from '../auth/access.ts';
import type { Path } from '../config-fields/diagnostics.ts';
import { parseYamlBoolean, parseYamlNumber } from '../config-fields/fields.ts';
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
const DICTIONARY =
  /^(templates|graphs\.\d+\.queries|status\.links|status\.services\.\d+\.names|prometheus\.(headers|params))$/;
/** Keys that people write straight under `prometheus`, though they belong under its `basicAuth`. */
export const BACKEND_LOGIN_KEY = /^(user([-_]?name)?|pass(word|wd)?([-_]?file)?)$/i;
const ITEM_LISTS = ['metrics', 'badges', 'graphs', 'cards'];

export interface AuthMistakes {
  closure: Closure;
  /** The `auth` section itself does not say what was meant, so its password must open nothing. */
  isLoginVoid: boolean;
  /** The dropped keys that close something, each as its path joined with commas. */
  causes: Set<string>;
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

/** A count such as `users: 3` is no login, and neither is a switch that is off. */
function couldBeLogin({ parts, value }: Key): boolean {
  const isAboutAuth = parts.some((part) => part.startsWith('auth') || part.startsWith('protect'));
  if (typeof value !== 'string') return value !== undefined || isAboutAuth;
  const isCount = parseYamlNumber(value.trim()) !== undefined && !isAboutAuth;
  return !isCount && parseYamlBoolean(value) !== false;
}

/** For a key that is not read. A password may be any text, a number too. */
function looksLikeAuth(key: Key): boolean {
  const { word, parts } = key;
  if (SHORT_PASSWORD_WORD.test(word) || nearest(word, ['password', 'passwordfile'])) return true;
  const isPassword = parts.some((part) => part.startsWith('pass')) && parseYamlBoolean(String(key.value)) !== false;
  return (isLoginKey(key) || isProtectKey(key)) && (isPassword || couldBeLogin(key));
}

/** Lines of an `auth` section that are indented too far, and so are read as a part of a text or a dictionary. */
function isSwallowed(key: Key): boolean {
  const { value, path } = key;
  if (typeof value === 'string' && AUTH_IN_TEXT.test(value)) return true;
  return DICTIONARY.test(path.slice(0, -1).join('.')) && isProtectKey(key) && value === 'all';
}

/** Anchors, and the password for Prometheus, however that is spelt. That one protects nothing. */
function isForSomethingElse(key: Key): boolean {
  const [top, second] = key.path.map(String);
  if (top?.startsWith('x-')) return true;
  if (top !== 'prometheus' || second === undefined || isProtectKey(key)) return false;
  return nearest(second, ['basicAuth']) !== undefined || BACKEND_LOGIN_KEY.test(second);
}

function authKeysIn(tree: Tree, isUnread: (path: Path) => boolean): Key[] {
  const found: Key[] = [];
  for (const key of keysIn(tree, [])) {
    if ((isSwallowed(key) || (isUnread(key.path) && looksLikeAuth(key))) && !isForSomethingElse(key)) found.push(key);
  }
  return found;
}

/** The path itself, and those of all that it is inside, each joined with commas. */
function pathsUpTo(path: Path): string[] {
  return path.map((_, index) => path.slice(0, index + 1).join());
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

/** Warns of each such mistake, and gives what they close, if there is one. `dropped` is what the schema did not take. */
export function findAuthMistakes(yaml: YamlFile, dropped: Path[], warn: Warn): AuthMistakes | undefined {
  const droppedPaths = new Set(dropped.map((path) => path.join()));
  const isDropped = (path: Path): boolean => pathsUpTo(path).some((one) => droppedPaths.has(one));
  // The real section counts too, since its `protect` says how much was meant.
  const keys = authKeysIn(yaml.tree, (path) => path[0] === 'auth' || isDropped(path));
  const stray = keys.filter(({ path }) => path[0] !== 'auth');
  const ignored = yaml.ignoredDocuments.map(({ tree, offset }) => ({ offset, keys: authKeysIn(tree, () => true) }));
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
  const causes = new Set(stray.flatMap(({ path }) => pathsUpTo(path)).filter((path) => droppedPaths.has(path)));
  return { closure, isLoginVoid: tagOffsets.length > 0, causes };
}
