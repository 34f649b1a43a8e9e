import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { parseYamlBoolean } from '../config-fields/fields.ts';
import { didYouMean, nearest } from '../lib/suggest.ts';
import { BACKEND_LOGIN_KEY } from './auth-mistakes.ts';
import { SECRET_SECTIONS, type TreeMap } from './yaml-tree.ts';

/** Mistyping one of these would quietly publish more than was meant. */
const GUARD_KEYS = ['hidden', 'formats', 'publicLabels', 'gallery', 'history', 'maxDuration'];
/** What Prometheus's rules, Grafana and others call it. */
const QUERY_SYNONYMS = ['expr', 'expression', 'promql'];
const SWITCHED_SECTIONS = ['history', 'timeseries', 'gallery'];
const BACKEND_KEY = /^(prometheus|data_?source|backend|server)(_?(url|uid))?$/i;
const SEE_REFERENCE = '; docs/reference.md lists the keys';

export interface UnknownKey {
  key: string;
  /** The mapping that holds it, that mapping's path, and the keys that are known there. */
  section: TreeMap;
  path: Path;
  known: string[];
}

/** In `{enabled:false}`, YAML takes both words for one key. */
function splitKey({ key, section }: UnknownKey): { name: string; value: string; lacksSpace: boolean } {
  const [, name = '', joined] = /^([^:]*)(?::(.*))?$/s.exec(key) ?? [];
  const value = joined ?? section[key];
  return { name: name.trim(), value: typeof value === 'string' ? value : '', lacksSpace: joined !== undefined };
}

/** Whether the key looks like an attempt to turn its section off, or to hide its entry. */
function meansToClose(unknown: UnknownKey): boolean {
  const { name, value } = splitKey(unknown);
  const isOn = parseYamlBoolean(value);
  if (name === 'hidden' && unknown.known.includes('hidden')) return isOn !== false;
  if (!SWITCHED_SECTIONS.includes(String(unknown.path.at(-1)))) return false;
  const meant = nearest(name, ['enabled', 'disabled']);
  return meant !== undefined && isOn !== (meant === 'enabled');
}

/** Takes the safe reading of a mistyped switch, unless the real one stands beside it. Gives what it now says. */
function closeSection(unknown: UnknownKey): string | undefined {
  const { section, known } = unknown;
  const [realKey, closed] = known.includes('enabled') ? ['enabled', 'false'] : ['hidden', 'true'];
  if (section[realKey] || !meansToClose(unknown)) return undefined;
  section[realKey] = closed;
  return `${realKey}: ${closed}`;
}

function oddityOf(key: string): string {
  if (/[\u00a0\u202f]/.test(key)) return ' (it holds a no-break space; type a plain space there)';
  return /[^ -~]/.test(key) ? ' (it holds a character that is not ASCII)' : '';
}

/** For a key that means something, but not in this place. */
function misplacedHint(name: string, { path, known }: UnknownKey): string | undefined {
  if (path.join() === 'prometheus' && BACKEND_LOGIN_KEY.test(name)) {
    return '; a login for Prometheus goes under basicAuth, as username and password';
  }
  if (known.includes('query') && BACKEND_KEY.test(name)) {
    return '; there is only one backend, which the top-level prometheus or PROMETHEUS_URL names, and this entry asks it';
  }
  return undefined;
}

/** Reports a key that the schema does not know. Its section may be changed, to be on the safe side. */
export function handleUnknownKey(unknown: UnknownKey, diagnostics: Diagnostics): void {
  const { key, path, known } = unknown;
  const { name, lacksSpace } = splitKey(unknown);
  const place = { path: [...path, key], atKey: true };
  // What follows a colon is a value, and any word in a section of secrets may be one.
  const mayQuote = !SECRET_SECTIONS.includes(String(path[0])) || nearest(name, known) !== undefined;
  const subject = mayQuote ? `unknown key "${lacksSpace ? `${name}:…` : key}"` : 'an unknown key';
  const meant = QUERY_SYNONYMS.includes(name.toLowerCase()) && known.includes('query') ? 'query' : name;
  const spellingHint = mayQuote ? didYouMean(meant, known, SEE_REFERENCE) : SEE_REFERENCE;
  const hint = lacksSpace ? '; is the space after its colon missing?' : (misplacedHint(name, unknown) ?? spellingHint);

  if (nearest(key, GUARD_KEYS) || path[0] === 'auth') {
    diagnostics.error(place, `${subject}, and ignoring it could publish more than was meant${hint}`);
    return;
  }
  const reading = closeSection(unknown);
  const outcome = reading ? `is read as "${reading}", which closes this section, to be safe` : 'is ignored';
  diagnostics.warn(place, `${subject} ${outcome}${oddityOf(key)}${hint}`);
}
