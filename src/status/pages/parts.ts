import { html } from 'hono/html';
import { faviconLink, type Markup, pageLayout, previewTags } from '../../drawing/page.ts';
import { HOUR } from '../../lib/duration.ts';
import { plural } from '../../lib/text.ts';
import { certificateColor } from '../colors.ts';
import type { StatusConfig } from '../config.ts';
import type { NoticeReport, Outage, ServiceReport, StatusReport } from '../report/report.ts';
import {
  barsText,
  clockText,
  dateText,
  fullName,
  incidentText,
  momentText,
  outageLengthText,
  periodText,
  spanText,
  startText,
  timestampText,
} from '../report/wording.ts';
import barStyle from './bars.css?raw';
import { barRow } from './bars.ts';
import type { Links } from './links.ts';
import serviceStyle from './service.css?raw';
import script from './status.browser.js?raw';
import style from './status.css?raw';

export const STATUS_PAGE = pageLayout(style + barStyle + serviceStyle, script);

/** What a page takes from its request. */
export interface PageContext {
  links: Links;
  faviconUrl?: string;
}

/** The style draws a shape for the nearest `data-state`. The state is always there in words too. */
const SIGN = html`<span class="sign" aria-hidden="true"></span>`;

export function stateLabel(state: string): Markup {
  return html`<span class="state" data-state="${state}">${SIGN}<span class="word">${state}</span></span>`;
}

/** What a page says first, in its banner and in its tab. */
export interface Verdict {
  /** The service's name, on its own page. */
  name?: string;
  state: string;
  headline: string;
  lines: readonly (string | Markup)[];
  /** The notices that the page shows. */
  notices: readonly NoticeReport[];
}

/** An open incident is no all-clear, whatever the probes say. An exported page says when it was true. */
function banner({ state, headline, lines, notices }: Verdict, { config, now }: StatusReport, links: Links): Markup {
  const incident = incidentText(notices);
  const isOverruled = incident !== '' && (state === 'up' || state === 'maintenance');
  const age =
    links.isExport &&
    html`<span class="age">As of <time datetime="${new Date(now).toISOString()}">${momentText(now, config.timeZone)}</time>.</span>`;
  const details = [...lines, !isOverruled && incident, age].filter(Boolean).map((line) => html`<p>${line}</p>`);
  return html`<section class="overall" data-state="${isOverruled ? 'degraded' : state}">${SIGN}<div><h2>${isOverruled ? incident : headline}</h2><div class="detail">${details}</div></div></section>`;
}

export function externalLink({ name, link }: ServiceReport): Markup | undefined {
  if (!link) return undefined;
  return html`<a class="visit" href="${link}" rel="noopener" title="Open ${name}"><span class="unseen">Open ${name}</span></a>`;
}

/** The words for a certificate, with a class that colours them when it is short. */
export function certificateFigure({ certificate }: ServiceReport, { thresholds }: StatusConfig): Markup | undefined {
  if (!certificate) return undefined;
  const text = certificate.isExpired ? 'expired' : plural(certificate.days, 'day');
  return html`<b class="cert-${certificateColor(certificate, thresholds)}">${text}</b>`;
}

/** The heading of each bar in a service's row. */
export function barLabels({ days, halfHours, config }: StatusReport): string[] {
  return halfHours?.map((span) => spanText(span, config.timeZone)) ?? days.map(({ date }) => dateText(date));
}

/** A bar for each day, or for each half hour while the history is short. `labels` are from `barLabels`. */
export function historyBars(service: ServiceReport, labels: string[], config: StatusConfig, isTerse: boolean): Markup {
  const { name, halfHourBars, bars } = service;
  const summary = `${halfHourBars ? 'The last 24 hours' : 'Daily uptime'} of ${name}: ${barsText(service)}`;
  return barRow(halfHourBars ?? bars, labels, { summary, isTerse, config });
}

function noticeKind({ kind, isRunning }: NoticeReport): string {
  if (kind === 'maintenance') return isRunning ? 'Maintenance in progress' : 'Planned maintenance';
  return kind === 'incident' ? 'Incident' : 'Notice';
}

function noticeCards(notices: readonly NoticeReport[], { config }: StatusReport): Markup[] {
  return notices.map((notice) => {
    const about = [periodText(notice, config.timeZone), notice.affected && `Affects ${notice.affected.join(', ')}`];
    return html`<article class="card notice" data-kind="${notice.kind}">${SIGN}<div><p class="kind">${noticeKind(notice)}</p><h2>${notice.title}</h2>
${notice.text && html`<p class="text">${notice.text}</p>`}<p class="small">${about.filter(Boolean).join(' · ')}</p></div></article>`;
  });
}

function gapNote({ gap }: StatusReport): Markup | undefined {
  if (gap === 'loading') return html`<p class="note" data-loading>The history is still loading.</p>`;
  return (
    gap && html`<p class="note">Prometheus has not given everything, so some services or figures may be missing.</p>`
  );
}

/** With `links`, the line also names its service. */
export function outageLine(outage: Outage, service: ServiceReport, report: StatusReport, links?: Links): Markup {
  const { timeZone } = report.config;
  const { start, end, endedBy, length } = outage;
  const isShort = length < 12 * HOUR;
  const until = end === undefined ? '' : ` to ${(isShort ? clockText : momentText)(end, timeZone)}`;
  const name =
    links && html`<a href="${links.relative(links.servicePath(service.permanentId))}">${fullName(service, report)}</a>`;
  const what = end === undefined ? 'down for' : 'was down for';
  return html`<li class="${end === undefined ? 'ongoing' : ''}"><span class="what">${name ? html`${name} ${end === undefined ? 'has been ' : ''}${what}` : 'Down for'} <b>${outageLengthText(outage)}</b></span>
<time datetime="${new Date(start).toISOString()}">${end === undefined ? 'since ' : ''}${startText(outage, timeZone)}${until}</time><span class="tag">${endedBy === 'up' ? 'Resolved' : endedBy ? `Then ${endedBy}` : 'Ongoing'}</span></li>`;
}

function logoOf({ logo }: StatusConfig): Markup | undefined {
  if (logo === undefined) return undefined;
  if (typeof logo === 'string') return html`<img class="logo" src="${logo}" alt="">`;
  return html`<span class="logo icon"><svg viewBox="0 0 24 24" aria-hidden="true"><path d="${logo.path}"/></svg></span>`;
}

/** What the overview and a service's page share: all but `main`, which stands below the banner and the notices. */
export function renderFrame(
  verdict: Verdict,
  { above, main }: { above?: Markup; main: Markup },
  report: StatusReport,
  { links, faviconUrl }: PageContext,
): string {
  const { config, updatedAt, days } = report;
  const { name, state, notices } = verdict;
  const titleFor = (news: string): string => (name ? `${name}: ${news} · ${config.title}` : `${config.title}: ${news}`);
  const news = [incidentText(notices) && state === 'up' ? '' : state, incidentText(notices)]
    .filter(Boolean)
    .join(' · ');
  const preview = name
    ? previewTags(`${name} · ${config.title}`, `The state, uptime and outages of ${name}.`)
    : previewTags(config.title, config.description ?? 'The state, uptime and outages of its services.');
  const feed = links.relative(links.feedPath);
  const heading = config.url ? html`<a href="${config.url}">${config.title}</a>` : config.title;
  const updated =
    updatedAt !== undefined &&
    html`Data from <time datetime="${new Date(updatedAt).toISOString()}">${timestampText(updatedAt, config.timeZone)}</time>. All days and times are in that zone.`;
  const body = html`<header><div class="brand">${logoOf(config)}<div><h1>${heading}</h1>${config.description && html`<p>${config.description}</p>`}</div></div>
<a class="button feed" href="${feed}">Subscribe</a></header>
<main data-first-day="${days[0]?.date}" data-bar-labels="${barLabels(report).join('|')}" data-unknown-title="${titleFor('unknown')}">${above}${banner(verdict, report, links)}${noticeCards(notices, report)}${gapNote(report)}${main}</main>
<footer>${updated || `Times are in ${config.timeZone}.`}</footer>`;
  const head = html`${faviconLink(faviconUrl)}${preview}<link rel="alternate" type="application/atom+xml" href="${feed}" title="${config.title}">
<noscript><meta http-equiv="refresh" content="${report.gap === 'loading' ? 5 : 60}"></noscript>`;
  return STATUS_PAGE.render(titleFor(news), body, head);
}
