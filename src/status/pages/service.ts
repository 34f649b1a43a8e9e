import { html } from 'hono/html';
import { snippetsFor, withParameters } from '../../badges/snippets.ts';
import type { Markup } from '../../drawing/page.ts';
import { plural } from '../../lib/text.ts';
import type { ServiceDetails } from '../report/details.ts';
import type { ServiceReport, StatusReport } from '../report/report.ts';
import { noOutageText, sinceSentence, spanText, UNAVAILABLE } from '../report/wording.ts';
import { shortHash } from '../services/ids.ts';
import { dateAxis, timeAxis } from './axes.ts';
import { barKey, barRow, barText } from './bars.ts';
import { latencyGraph } from './latency-graph.ts';
import type { Links } from './links.ts';
import {
  barLabels,
  certificateFigure,
  historyBars,
  outageLine,
  type PageContext,
  renderFrame,
  type Verdict,
} from './parts.ts';

const LISTED_OUTAGES = 50;
const STATE_PHRASES = {
  up: 'is up',
  down: 'is down',
  pending: 'is pending',
  maintenance: 'is in maintenance',
  'no data': 'is not reporting',
  unknown: 'cannot be checked right now',
};
/** On a service's first day, both uptime badges read the same. */
const BADGE_CAPTIONS = {
  health: 'State',
  'uptime/24h': 'Uptime, 24 hours',
  'uptime/30d': 'Uptime, 30 days',
  'latency/24h': 'Latency',
  cert: 'Certificate',
};

function card(title: string, aside: string, content: Markup): Markup {
  return html`<section class="card"><div class="head"><h2>${title}</h2><span class="small">${aside}</span></div>${content}</section>`;
}

function verdictOf(service: ServiceReport, report: StatusReport): Verdict {
  const { name, state } = service;
  const detail = state === 'unknown' ? UNAVAILABLE : sinceSentence(service, report);
  const notices = report.notices.filter(({ isShown, isRelevant }) => isShown && isRelevant);
  return { name, state, headline: `${name} ${STATE_PHRASES[state]}`, lines: [detail], notices };
}

function figures(service: ServiceReport, { uptimes }: ServiceDetails, { config }: StatusReport): Markup {
  const figure = (name: string, value: Markup | string | undefined): Markup =>
    html`<div class="card"><dt>${name}</dt><dd>${value ?? '–'}</dd></div>`;
  const allDays = { window: `${config.days} days`, percent: service.uptime, knownTime: service.knownTime };
  // With little history, several windows come to the same span.
  const byName = new Map(
    [...uptimes, ...(config.days > 1 ? [allDays] : [])].map((one) => [one.knownTime ?? one.window, one]),
  );
  const certificate = certificateFigure(service, config);
  return html`<dl class="figures">${[...byName].map(([name, { percent }]) => figure(`Uptime, ${name}`, percent === undefined ? undefined : `${percent}%`))}
${figure('Latency, 24 hours', service.latencyMs === undefined ? undefined : `${service.latencyMs} ms`)}${certificate && figure('Certificate', certificate)}</dl>`;
}

function strip({ name }: ServiceReport, details: ServiceDetails, { config }: StatusReport): Markup {
  const bars = details.strip.map(({ bar }) => bar);
  const spans = details.strip.map(({ span }) => span);
  const labels = spans.map((span) => spanText(span, config.timeZone));
  const summary = `The last 24 hours of ${name}. Its outages are listed below.`;
  return html`<div class="body">${barRow(bars, labels, { summary, isTerse: false, config })}${timeAxis(spans, config.timeZone)}</div>`;
}

/** The daily bars. What a pointer finds on them is also in a list, which needs neither a pointer nor the script. */
function daysCard(service: ServiceReport, report: StatusReport): Markup {
  const { config, days } = report;
  const labels = barLabels(report);
  const lines = service.bars.flatMap((bar, index) =>
    bar && bar.coverage > 0 ? [html`<li><b>${labels[index]}</b> ${barText(bar)}</li>`] : [],
  );
  const list = html`<details id="days" class="days small"><summary>Day by day</summary><ul>${lines.reverse()}</ul></details>`;
  const content = html`<div class="body">${historyBars(service, labels, config, false)}${dateAxis(days)}${lines.length > 0 && list}</div>`;
  return card(config.days > 1 ? `Last ${config.days} days` : 'Today', 'A bar is a day', content);
}

function outageList(service: ServiceReport, report: StatusReport): Markup {
  const { outages, hasHistory, hasMoreOutages } = service;
  const lines = outages.slice(0, LISTED_OUTAGES).map((outage) => outageLine(outage, service, report));
  const isCut = hasMoreOutages || outages.length > LISTED_OUTAGES;
  if (lines.length === 0) {
    const unlisted = isCut
      ? 'It changed its state too often for its outages to be listed.'
      : 'Its history has not been read.';
    const none = hasHistory && !isCut ? noOutageText(report) : unlisted;
    return html`<p class="empty">${none}</p>`;
  }
  return html`<ul class="outages">${lines}</ul>${isCut && html`<p class="empty">Earlier outages are not listed. They count in the bars and the uptime.</p>`}`;
}

function badgeList(service: ServiceReport, { uptimes }: ServiceDetails, links: Links): Markup {
  const { name, permanentId, state, uptime, latencyMs, certificate } = service;
  // A browser would keep each badge for a minute. With this in its URL, it changes when the page's own figures do.
  const v = links.isExport ? undefined : shortHash(JSON.stringify([state, uptime, uptimes, latencyMs, certificate]), 6);
  const facts = Object.entries(BADGE_CAPTIONS).filter(([fact]) => fact !== 'cert' || certificate);
  const items = facts.map(([fact, caption]) => {
    const title = `${name} ${fact.replace('/', ' ')}`;
    const imagePath = links.badgePath(permanentId, fact);
    const item = { name, title, imagePath, shieldsPath: links.shieldsPath(permanentId, fact) };
    // An exported folder has no PNG.
    const files = links.isExport ? new Map([[imagePath, imagePath]]) : undefined;
    const snippets = snippetsFor(item, { base: links.base, files }).map(
      ([kind, text]) =>
        html`<div class="snippet"><span>${kind}</span><code>${text}</code><button type="button" class="button" aria-label="Copy ${kind} for ${title}">Copy</button></div>`,
    );
    return html`<li data-path="${imagePath}"><details id="badge-${fact.replace('/', '-')}"><summary><img src="${withParameters(links.relative(imagePath), { v })}" alt="${title}"><span class="small">${caption}</span></summary>${snippets}</details></li>`;
  });
  const guess = links.isBaseGuessed && html` data-guessed-base="${links.base}" data-root="${links.relative('./')}"`;
  return html`<ul class="badges"${guess}>${items}</ul>`;
}

/** `report` is about this service alone. */
export function renderServicePage(
  service: ServiceReport,
  details: ServiceDetails,
  report: StatusReport,
  context: PageContext,
): string {
  const { config } = report;
  const { links } = context;
  const graphDays = details.latency.length / 24;
  const above = html`<nav aria-label="Breadcrumb"><p><a href="${links.relative(links.overviewPath)}">All services</a>${service.group && html`<span>${service.group}</span>`}<span>${service.name}</span></p>
${service.link && html`<a class="visit-text" href="${service.link}" rel="noopener">Open ${service.name}</a>`}</nav>`;
  const main = html`${figures(service, details, report)}
${card('Last 24 hours', 'A bar is 15 minutes', strip(service, details, report))}
${!report.halfHours && daysCard(service, report)}
${barKey(config)}
${card('Latency', `Hourly mean over ${plural(graphDays, 'day')}`, latencyGraph(details.latency, config.timeZone))}
${card('Outages', '', outageList(service, report))}
${card('Badges', 'Open one to embed it', badgeList(service, details, links))}`;
  return renderFrame(verdictOf(service, report), { above, main }, report, context);
}

/** Stands in for a service's page while it is not known which service an id means. */
export function renderLoadingPage(report: StatusReport, context: PageContext): string {
  const loading = { ...report, gap: 'loading' as const };
  const verdict = {
    state: 'unknown',
    headline: 'Loading',
    lines: ['The list of services is not whole yet.'],
    notices: [],
  };
  return renderFrame(verdict, { main: html`` }, loading, context);
}
