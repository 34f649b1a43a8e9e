import { html } from 'hono/html';
import { snippetsFor } from '../../badges/snippets.ts';
import type { Markup } from '../../drawing/page.ts';
import { plural } from '../../lib/text.ts';
import type { ServiceDetails } from '../report/details.ts';
import type { ServiceReport, StatusReport } from '../report/report.ts';
import { clockText, sinceSentence, UNAVAILABLE } from '../report/wording.ts';
import { dateAxis, timeAxis } from './axes.ts';
import { barKey, barRow } from './bars.ts';
import { latencyGraph } from './latency-graph.ts';
import type { Links } from './links.ts';
import {
  banner,
  certificateFigure,
  dailyBars,
  gapNote,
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
  const allDays = { window: `${config.days} days`, percent: service.uptime, span: service.uptimeSpan };
  // With little history, several windows come to the same span.
  const byName = new Map(
    [...uptimes, ...(config.days > 1 ? [allDays] : [])].map((one) => [one.span ?? one.window, one]),
  );
  const certificate = certificateFigure(service, config);
  return html`<dl class="figures">${[...byName].map(([name, { percent }]) => figure(`Uptime, ${name}`, percent === undefined ? undefined : `${percent}%`))}
${figure('Latency, 24 hours', service.latencyMs === undefined ? undefined : `${service.latencyMs} ms`)}${certificate && figure('Certificate', certificate)}</dl>`;
}

function strip({ name }: ServiceReport, details: ServiceDetails, timeZone: string): Markup {
  const bars = details.strip.map(({ bar }) => bar);
  const spans = details.strip.map(({ span }) => span);
  const labels = spans.map(({ from, to }) => `${clockText(from, timeZone)} to ${clockText(to, timeZone)}`);
  const row = barRow(bars, labels, `The last 24 hours of ${name}. Its outages are listed below.`, false);
  return html`<div class="body">${row}${timeAxis(spans, timeZone)}</div>`;
}

function outageList(service: ServiceReport, report: StatusReport): Markup {
  const { outages, hasHistory, hasMoreOutages } = service;
  const lines = outages.slice(0, LISTED_OUTAGES).map((outage) => outageLine(outage, service, report));
  const isCut = hasMoreOutages || outages.length > LISTED_OUTAGES;
  if (lines.length === 0) {
    const none =
      hasHistory && !isCut
        ? `No outage was recorded in the last ${plural(report.config.days, 'day')}.`
        : 'None so far.';
    return html`<p class="empty">${none}</p>`;
  }
  return html`<ul class="outages">${lines}</ul>${isCut && html`<p class="empty">Earlier outages are not listed. They count in the bars and the uptime.</p>`}`;
}

function badgeList({ name, permanentId, certificate }: ServiceReport, links: Links): Markup {
  const facts = ['health', 'uptime/24h', 'uptime/30d', 'latency/24h', ...(certificate ? ['cert'] : [])];
  const items = facts.map((fact) => {
    const title = `${name} ${fact.replace('/', ' ')}`;
    const imagePath = links.badgePath(permanentId, fact);
    const snippets = snippetsFor({ name, title, imagePath }, links.base, undefined).map(
      ([kind, text]) =>
        html`<div class="snippet"><span>${kind}</span><code>${text}</code><button type="button" class="button" aria-label="Copy ${kind} for ${title}">Copy</button></div>`,
    );
    return html`<li><details id="badge-${fact.replace('/', '-')}"><summary><img src="${links.relative(imagePath)}" alt="${title}"><span class="small">Embed</span></summary>${snippets}</details></li>`;
  });
  return html`<ul class="badges">${items}</ul>`;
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
${card('Last 24 hours', 'A bar is 15 minutes', strip(service, details, config.timeZone))}
${card(config.days > 1 ? `Last ${config.days} days` : 'Today', 'A bar is a day', html`<div class="body">${dailyBars(service, report, false)}${dateAxis(report.days)}</div>`)}
${barKey()}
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
