import { html } from 'hono/html';
import { snippetsFor } from '../../badges/snippets.ts';
import type { Markup } from '../../drawing/page.ts';
import { plural } from '../../lib/text.ts';
import type { ServiceDetails } from '../report/details.ts';
import type { ServiceReport, StatusReport } from '../report/report.ts';
import { noOutageText, sinceSentence, spanText, UNAVAILABLE } from '../report/wording.ts';
import { dateAxis, timeAxis } from './axes.ts';
import { barKey, barRow, barText } from './bars.ts';
import { latencyGraph } from './latency-graph.ts';
import type { Links } from './links.ts';
import {
  banner,
  barLabels,
  certificateFigure,
  gapNote,
  historyBars,
  noticeCards,
  outageLine,
  type PageContext,
  renderFrame,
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

function card(title: string, aside: string, content: Markup): Markup {
  return html`<section class="card"><div class="head"><h2>${title}</h2><span class="small">${aside}</span></div>${content}</section>`;
}

function serviceBanner(service: ServiceReport, report: StatusReport): Markup {
  const detail = service.state === 'unknown' ? UNAVAILABLE : sinceSentence(service, report);
  return banner(service.state, `${service.name} ${STATE_PHRASES[service.state]}`, [detail]);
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
    const none = hasHistory && !isCut ? noOutageText(report) : 'None so far.';
    return html`<p class="empty">${none}</p>`;
  }
  return html`<ul class="outages">${lines}</ul>${isCut && html`<p class="empty">Earlier outages are not listed. They count in the bars and the uptime.</p>`}`;
}

function badgeList({ name, permanentId, certificate }: ServiceReport, links: Links): Markup {
  const facts = ['health', 'uptime/24h', 'uptime/30d', 'latency/24h', ...(certificate ? ['cert'] : [])];
  const items = facts.map((fact) => {
    const title = `${name} ${fact.replace('/', ' ')}`;
    const imagePath = links.badgePath(permanentId, fact);
    const snippets = snippetsFor(
      { name, title, imagePath, shieldsPath: links.shieldsPath(permanentId, fact) },
      links,
    ).map(
      ([kind, text]) =>
        html`<div class="snippet"><span>${kind}</span><code>${text}</code><button type="button" class="button" aria-label="Copy ${kind} for ${title}">Copy</button></div>`,
    );
    return html`<li data-path="${imagePath}"><details id="badge-${fact.replace('/', '-')}"><summary><img src="${links.relative(imagePath)}" alt="${title}"><span class="small">Embed</span></summary>${snippets}</details></li>`;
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
  const notices = report.notices.filter(({ isShown, serviceIds }) => isShown && serviceIds.length > 0);
  const graphDays = details.latency.length / 24;
  const main = html`<nav aria-label="Breadcrumb"><p><a href="${links.relative(links.overviewPath)}">All services</a>${service.group && html`<span>${service.group}</span>`}<span>${service.name}</span></p>
${service.link && html`<a class="visit-text" href="${service.link}" rel="noopener">Open ${service.name}</a>`}</nav>
${serviceBanner(service, report)}${noticeCards(notices, report)}${gapNote(report)}${figures(service, details, report)}
${card('Last 24 hours', 'A bar is 15 minutes', strip(service, details, report))}
${!report.halfHours && daysCard(service, report)}
${barKey(config)}
${card('Latency', `Hourly mean over ${plural(graphDays, 'day')}`, latencyGraph(details.latency, config.timeZone))}
${card('Outages', '', outageList(service, report))}
${card('Badges', 'For a README or a dashboard', badgeList(service, links))}`;
  return renderFrame(`${service.name}: ${service.state} · ${config.title}`, main, report, context);
}

/** Stands in for a service's page while it is not known which service an id means. */
export function renderLoadingPage(report: StatusReport, context: PageContext): string {
  const loading = { ...report, gap: 'loading' as const };
  const main = html`${banner('unknown', 'Loading', ['The list of services is not whole yet.'])}${gapNote(loading)}`;
  return renderFrame(report.config.title, main, loading, context);
}
