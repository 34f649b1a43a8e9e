import { MINUTE, SECOND } from '../../lib/duration.ts';
import { escapeMarkup } from '../../lib/text.ts';
import { announcedAt } from '../notices.ts';
import type { Links } from '../pages/links.ts';
import { shortHash, UniqueNames } from '../services/ids.ts';
import type { NoticeReport, Outage, ServiceReport, StatusReport } from './report.ts';
import { fullName, lengthText, momentText, periodText } from './wording.ts';

const MAX_OUTAGES = 100;
/** Samples that come late can still move the start of an outage that is younger than this. */
const START_IS_FIXED_AFTER = MINUTE;
const KIND_NAMES = { info: 'Notice', maintenance: 'Maintenance', incident: 'Incident' };
const SEQUELS = { maintenance: 'went into maintenance', pending: 'became pending', 'no data': 'stopped reporting' };

interface Entry {
  id: string;
  title: string;
  content: string;
  link: string;
  updated: number;
}

function outageEntry(
  service: ServiceReport,
  { start, end, endedBy, length, sharesMinute }: Outage,
  report: StatusReport,
  links: Links,
): Entry {
  const { timeZone } = report.config;
  const name = fullName(service, report);
  const from = momentText(start, timeZone);
  const second = sharesMinute ? `:${(start % MINUTE) / SECOND}` : '';
  const ending =
    endedBy === 'up'
      ? `was down for ${lengthText(length)}`
      : endedBy && `${SEQUELS[endedBy]} after being down for ${lengthText(length)}`;
  return {
    id: `outage:${encodeURIComponent(service.permanentId)}:${Math.floor(start / MINUTE)}${second}`,
    title: `${name} ${ending ?? 'is down'}`,
    content: `${end === undefined ? `Down since ${from}` : `Down from ${from} to ${momentText(end, timeZone)}`} (${timeZone}).`,
    link: links.absolute(links.servicePath(service.permanentId)),
    updated: end ?? start,
  };
}

/** The text and the end are left out, since those are what gets edited as an incident goes on. */
function noticeId({ kind, title, from, services }: NoticeReport): string {
  return `notice:${shortHash(JSON.stringify([kind, title, from, services]), 16)}`;
}

function noticeEntry(notice: NoticeReport, id: string, { config, now }: StatusReport, links: Links): Entry {
  // One that repeats is told once, by its first window.
  const period = periodText({ ...notice, window: notice }, config.timeZone);
  const passed = [announcedAt(notice), notice.from ?? 0, notice.until ?? 0].filter((moment) => moment <= now);
  return {
    id,
    title: `${KIND_NAMES[notice.kind]}: ${notice.title}`,
    content: [period && `${period} (${config.timeZone}).`, notice.text].filter(Boolean).join('\n') || notice.title,
    link: links.absolute(links.overviewPath),
    // Until it has ended, it may be new or edited since the last change of the config.
    updated: Math.max(notice.isShown ? config.changedAt : 0, ...passed),
  };
}

function entryXml({ id, title, content, link, updated }: Entry, idPrefix: string): string {
  return `<entry><id>${idPrefix}${id}</id><title>${escapeMarkup(title)}</title>
<link href="${escapeMarkup(link)}"/><updated>${new Date(updated).toISOString()}</updated>
<content type="text">${escapeMarkup(content)}</content></entry>\n`;
}

export function renderFeed(report: StatusReport, links: Links): string {
  const { title, description, changedAt } = report.config;
  // Only a public address tells two sites apart. One that is guessed from the request could differ from call to call.
  const idPrefix = `urn:promshield:${links.isBaseGuessed ? '' : `${shortHash(links.base, 12)}:`}`;
  const noticeIds = new UniqueNames(':');
  // An id is made from the start, so an outage is left out while that can still move, and once it has been cut off.
  const hasFixedStart = ({ start, isOlder }: Outage): boolean => !isOlder && start < report.now - START_IS_FIXED_AFTER;
  const outages = report.services
    .flatMap((service) => service.outages.filter(hasFixedStart).map((outage) => ({ service, outage })))
    .sort((left, right) => (right.outage.end ?? report.now) - (left.outage.end ?? report.now))
    .slice(0, MAX_OUTAGES);
  const entries = [
    ...outages.map(({ service, outage }) => outageEntry(service, outage, report, links)),
    ...report.notices.map((notice) => noticeEntry(notice, noticeIds.take(noticeId(notice)), report, links)),
  ].sort((left, right) => right.updated - left.updated);

  return `<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom"><id>${idPrefix}status:${shortHash(title, 16)}</id>
<title>${escapeMarkup(title)}</title>${description ? `<subtitle>${escapeMarkup(description)}</subtitle>` : ''}
<author><name>${escapeMarkup(title)}</name></author><updated>${new Date(entries[0]?.updated ?? changedAt).toISOString()}</updated>
<link href="${escapeMarkup(links.absolute(links.overviewPath))}"/><link rel="self" href="${escapeMarkup(links.absolute(links.feedPath))}"/>
${entries.map((entry) => entryXml(entry, idPrefix)).join('')}</feed>\n`;
}
