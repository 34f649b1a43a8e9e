import type { Entry } from '../badges/config.ts';
import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { itemsOf, type Raw, valuesOf } from '../config-fields/fields.ts';
import { compileIcon } from '../drawing/config.ts';
import type { Icon } from '../drawing/icons.ts';
import { DAY, HOUR, MINUTE } from '../lib/duration.ts';
import { SourceError } from '../lib/errors.ts';
import { type Notice, parseTime, whyNotRepeated } from './notices.ts';
import { DEFAULT_THRESHOLDS, type noticeSchema, type setSchema, type statusSchema } from './schema.ts';
import { checkSelector } from './selector.ts';
import { SOURCES, type SourceName } from './sources.ts';

/** One item of `status.services`. It is plain data, so two sets with the same JSON can share their history. */
export interface ServiceSet {
  source: SourceName;
  selector: string;
  group?: string;
  groupLabel?: string;
  nameLabel: string;
  names: Readonly<Record<string, string>>;
  /** How long a sample holds, in milliseconds. */
  lookback: number;
  /** It then decides the present state too, whatever the interval of the samples is. */
  isLookbackWritten: boolean;
  downWhen: 'any' | 'all';
}

/** The limits between a badge's colours, best first. */
export interface Thresholds {
  uptime: readonly number[];
  latencyMs: readonly number[];
  certDays: readonly number[];
}

/** The compiled `status` section. */
export interface StatusConfig {
  title: string;
  description?: string;
  /** An icon, or a data: URI. */
  logo?: Icon | string;
  url?: string;
  home: boolean;
  days: number;
  timeZone: string;
  order: readonly string[];
  links: ReadonlyMap<string, string>;
  thresholds: Thresholds;
  /** Whether `thresholds.uptime` is written in the config. The bars then follow it too. */
  hasUptimeThresholds: boolean;
  notices: readonly Notice[];
  /** When the config file was last changed. A notice may be new or edited since then. */
  changedAt: number;
  sets: readonly ServiceSet[];
  /** Where each set's `match` is written. */
  matchPaths: readonly Path[];
}

/** Badges take a window of up to 90 days, or `days` if that is more. */
export function longestWindow({ days }: StatusConfig): number {
  return Math.max(90, days) * DAY;
}

/** How far back the page needs history. One hour is added, because the day on which the clocks go back has 25. */
export function pageReach({ days }: StatusConfig): number {
  return days * DAY + HOUR;
}

type RawStatus = Raw<typeof statusSchema>;

const DEFAULT_LOOKBACK = 5 * MINUTE;
const IMAGE_URI = /^data:image\/(?:png;base64|svg\+xml[^,]*),./is;

async function compileSelector(match: string, path: Path, diagnostics: Diagnostics): Promise<string> {
  try {
    return await checkSelector(match);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    diagnostics.error({ path, offset: error.offset }, `match: ${error.message}`);
    return '{}';
  }
}

async function compileSet(raw: Raw<typeof setSchema>, path: Path, diagnostics: Diagnostics): Promise<ServiceSet> {
  diagnostics.requireKey(raw.source, [...path, 'source'], 'blackbox');
  diagnostics.requireKey(raw.match, [...path, 'match'], `'{job="websites"}'`);
  const { source = 'blackbox', match = '{}', group, groupLabel, nameLabel, names = {}, lookback, downWhen } = raw;
  return {
    source,
    selector: await compileSelector(match, [...path, 'match'], diagnostics),
    group,
    groupLabel: groupLabel ?? (group === undefined ? SOURCES[source].groupLabel : undefined),
    nameLabel: nameLabel ?? SOURCES[source].nameLabel,
    names,
    lookback: lookback ?? DEFAULT_LOOKBACK,
    isLookbackWritten: lookback !== undefined,
    downWhen,
  };
}

function compileNotice(raw: Raw<typeof noticeSchema>, path: Path, timeZone: string, diagnostics: Diagnostics): Notice {
  const timeAt = (key: 'from' | 'until'): number | undefined => {
    const written = raw[key];
    if (raw.kind === 'maintenance') diagnostics.requireKey(written, [...path, key], '2027-01-09 08:00');
    const time = written === undefined ? undefined : parseTime(written, timeZone, key === 'from' ? 'start' : 'end');
    if (written !== undefined && time === undefined) {
      const examples = '2027-01-09 08:00 or 2027-01-09T07:00:00Z';
      diagnostics.error([...path, key], `${key} must be a time such as ${examples}, not ${JSON.stringify(written)}`);
    }
    return time;
  };
  diagnostics.requireKey(raw.title, [...path, 'title'], 'New disks');
  const from = timeAt('from');
  const until = timeAt('until');
  if (from !== undefined && until !== undefined && until <= from) {
    diagnostics.error([...path, 'until'], 'until must be later than from');
  }
  if (raw.services?.length === 0) {
    diagnostics.error([...path, 'services'], 'services is empty; name some, or remove the key for all');
  }
  const notice = {
    kind: raw.kind,
    title: raw.title ?? '',
    text: raw.text?.trim(),
    from,
    until,
    services: valuesOf(raw.services),
  };
  const repeat = raw.repeat && { period: raw.repeat, timeZone };
  const mistake = repeat && whyNotRepeated({ ...notice, repeat });
  if (mistake) diagnostics.warn([...path, 'repeat'], `repeat is ignored, because ${mistake}`);
  return mistake ? notice : { ...notice, repeat };
}

function compileThresholds(raw: RawStatus['thresholds'], diagnostics: Diagnostics): Thresholds {
  const limitsOf = (key: keyof Thresholds, direction: 'rising' | 'falling'): number[] => {
    const defaults = DEFAULT_THRESHOLDS[key];
    const limits = valuesOf(raw?.[key]) ?? defaults;
    const sorted = limits.toSorted((left, right) => (direction === 'rising' ? left - right : right - left));
    if ((raw?.[key] ?? defaults).length !== defaults.length || sorted.join() !== limits.join()) {
      const message = `${key} must be ${defaults.length} ${direction} numbers, such as [${defaults.join(', ')}]`;
      diagnostics.error(['status', 'thresholds', key], message);
    }
    return limits;
  };
  return {
    uptime: limitsOf('uptime', 'falling'),
    latencyMs: limitsOf('latencyMs', 'rising'),
    certDays: limitsOf('certDays', 'falling'),
  };
}

function compileLogo(written: string | undefined, diagnostics: Diagnostics): StatusConfig['logo'] {
  const path = ['status', 'logo'];
  const logo = written?.trim();
  if (logo === undefined || IMAGE_URI.test(logo)) return logo;
  if (!/^data:|\//i.test(logo)) return compileIcon(logo, path, diagnostics);
  diagnostics.error(path, 'logo must be an icon such as mdi:server, or a data: URI of a PNG or SVG');
  return undefined;
}

export async function compileStatus(
  raw: RawStatus | undefined,
  { entries, timeZone, changedAt = 0 }: { entries: ReadonlyMap<string, Entry>; timeZone: string; changedAt?: number },
  diagnostics: Diagnostics,
): Promise<StatusConfig | undefined> {
  if (!raw) return undefined;
  const path = ['status', 'services'];
  const shadowed = entries.get('status');
  if (shadowed) diagnostics.error(shadowed.path, 'the name "status" is taken by the status page; rename the entry');
  diagnostics.requireKey(raw.services, path, '[{source: …, match: …}]');
  if (raw.services?.length === 0)
    diagnostics.error(path, 'services is empty; add a source and a match, or remove status');
  raw.services?.forEach((set, index) => {
    if (!set)
      diagnostics.warn([...path, index], 'this service set is empty, and is left out; add a source and a match');
  });
  const sets = itemsOf(raw.services, path);
  const notices = itemsOf(raw.notices, ['status', 'notices']);
  return {
    title: raw.title,
    description: raw.description,
    logo: compileLogo(raw.logo, diagnostics),
    url: raw.url,
    home: raw.home,
    days: raw.days,
    timeZone,
    order: valuesOf(raw.order) ?? [],
    links: new Map(Object.entries(raw.links ?? {})),
    thresholds: compileThresholds(raw.thresholds, diagnostics),
    hasUptimeThresholds: raw.thresholds?.uptime !== undefined,
    notices: notices.map(([notice, at]) => compileNotice(notice, at, timeZone, diagnostics)),
    changedAt,
    sets: await Promise.all(sets.map(([set, at]) => compileSet(set, at, diagnostics))),
    matchPaths: sets.map(([, at]) => [...at, 'match']),
  };
}
