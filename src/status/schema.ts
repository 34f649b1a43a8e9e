import {
  choice,
  dictionary,
  type Field,
  flag,
  lenient,
  list,
  mustBe,
  number,
  scalar,
  section,
  text,
  within,
} from '../config-fields/fields.ts';
import { DAY, MINUTE, parseDuration } from '../lib/duration.ts';
import { isUrl } from '../lib/url.ts';
import { NOTICE_KINDS, REPEATS } from './notices.ts';
import { SOURCE_NAMES } from './sources.ts';

export const DEFAULT_THRESHOLDS = {
  uptime: [99.99, 99.9, 99.5, 98, 95],
  latencyMs: [50, 200, 300, 500, 750],
  certDays: [14, 7],
};

function link(description?: string): Field<string> {
  const parse = (written: string): string | undefined => {
    const url = isUrl(written.trim()) ? new URL(written.trim()) : undefined;
    return url && !url.username && !url.password ? url.href : undefined;
  };
  // The text is not quoted back, since it may hold a password.
  const refusal = (): string => 'must be an http or https address, without a user or password';
  return scalar(parse, refusal, { description, type: 'string' });
}

function lookback(description: string): Field<number> {
  const parse = (written: string): number | undefined => {
    const length = parseDuration(written.trim()) ?? 0;
    return length >= MINUTE && length <= 7 * DAY ? length : undefined;
  };
  return scalar(parse, mustBe('a duration from 1m to 7d'), { description, type: 'string' });
}

function limits(key: keyof typeof DEFAULT_THRESHOLDS, description: string) {
  return list(`${description} Default [${DEFAULT_THRESHOLDS[key].join(', ')}].`, number('A limit.'));
}

export const setSchema = section('A service set: the services that one selector finds.', {
  source: choice(SOURCE_NAMES, 'What wrote the metrics.'),
  match: text('A label selector in quotes, such as \'{job="websites"}\'.'),
  group: text('The group that these services are shown under.'),
  groupLabel: text('Take the group from this label. A gatus set without group takes it from the label group.'),
  nameLabel: text(
    'Take the name from this label. Default instance (blackbox), name (gatus), monitor_name (uptime-kuma) or job (up).',
  ),
  names: dictionary('The name to show for a value of nameLabel. Values that get the same name become one service.'),
  lookback: lookback(
    'How long a sample counts if no other follows, from 1m to 7d. Make it longer than the time between two scrapes. Default: 5m, but a service counts as up right now only for three of its scrape intervals, or for 90s if that is more.',
  ),
  downWhen: choice(
    ['any', 'all'],
    'A service with several series, such as replicas, is down when any of them is, or only when all are.',
  ).prefault('any'),
}).meta({ required: ['source', 'match'] });

export const noticeSchema = section('Something to tell visitors.', {
  kind: choice(
    NOTICE_KINDS,
    'What the notice is. Maintenance needs from and until, and does not count as downtime.',
  ).prefault('info'),
  title: text('The heading.'),
  text: text('Plain text.'),
  from: text(
    'When it starts, such as 2027-01-09 08:00. The time is in timezone, unless it ends in Z or an offset such as +01:00. A date alone means the start of that day. Without it, the notice is shown at once.',
  ),
  until: text('When it ends, written like from. A date alone means the end of that day. Without it, the notice stays.'),
  repeat: lenient(
    choice(REPEATS, 'Repeats maintenance at the same local times, from the first window on. Default: it happens once.'),
  ),
  services: list('The services or groups that it is about. Default all.', text()),
}).meta({ required: ['title'] });

export const statusSchema = section('Uptime badges and a status page, at /status.', {
  title: text('The heading of the page.').prefault('Status'),
  description: text('A line under the heading.'),
  logo: text('An icon such as mdi:server, or a data: URI of a PNG or SVG.'),
  url: link('Where the heading links to.'),
  home: flag('Also serve the page at /.').prefault(false),
  days: within(1, 365, 'How many daily bars the page has. Prometheus must keep its samples for that long.').prefault(
    30,
  ),
  order: list(
    'Groups and services that come first, in this order. A service takes its group along, unless the group is listed too.',
    text(),
  ),
  links: dictionary('The address that a service links to, by its name or id.', link()),
  thresholds: section('The limits between colours, best first.', {
    uptime: limits(
      'uptime',
      'The least percent for brightgreen, green, yellowgreen, yellow and orange. Where this is set, the bars follow it too.',
    ),
    latencyMs: limits('latencyMs', 'The most milliseconds for brightgreen, green, yellowgreen, yellow and orange.'),
    certDays: limits('certDays', 'A certificate with more days left than these is green, or yellow.'),
  }),
  notices: list('Announcements, incidents and maintenance windows.', noticeSchema),
  services: list('Which probes are published.', setSchema),
}).meta({ required: ['services'] });
