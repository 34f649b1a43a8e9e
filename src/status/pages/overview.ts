import { html } from 'hono/html';
import type { Markup } from '../../drawing/page.ts';
import type { GroupReport, ServiceReport, StatusReport } from '../report/report.ts';
import {
  culpritsOf,
  fullName,
  headlineOf,
  noOutageText,
  outageText,
  sinceSentence,
  sinceText,
  summaryOf,
} from '../report/wording.ts';
import { dateAxis, timeAxis } from './axes.ts';
import { barKey } from './bars.ts';
import type { Links } from './links.ts';
import {
  barLabels,
  certificateFigure,
  externalLink,
  historyBars,
  outageLine,
  type PageContext,
  renderFrame,
  stateLabel,
  type Verdict,
} from './parts.ts';

const CULPRITS_IN_BANNER = 5;
const RECENT_OUTAGES = 8;

function verdictOf(report: StatusReport): Verdict {
  const culprits = report.state === 'degraded' || report.state === 'down' ? culpritsOf(report) : [];
  const lines = culprits
    .filter(({ since }) => since)
    .slice(0, CULPRITS_IN_BANNER)
    .map((service) => {
      // The headline has just named it.
      if (culprits.length === 1) return sinceSentence(service, report);
      const state = service.state === 'no data' ? 'silent' : service.state;
      return html`<b>${fullName(service, report)}</b> has been ${state} ${sinceText(service, report)}.`;
    });
  const notices = report.notices.filter(({ isShown }) => isShown);
  return { state: report.state, headline: headlineOf(report), lines: [...lines, summaryOf(report)], notices };
}

function latestEvent(service: ServiceReport, report: StatusReport): Markup | string {
  const { state, outages, uptime } = service;
  const since = sinceText(service, report);
  if (state === 'down') return html`<b class="bad">Down ${since || 'now'}</b>`;
  if (state === 'pending') return `Pending ${since}`;
  if (state === 'maintenance') return `In maintenance ${since}`;
  if (state === 'no data') return `Not reporting ${since}`;
  if (outages[0]) return `Last outage ${outageText(outages[0], report.config.timeZone)}`;
  return uptime === 100 ? 'No downtime' : '';
}

function serviceRow(service: ServiceReport, report: StatusReport, links: Links, labels: string[]): Markup {
  const { name, permanentId, state, uptime, knownTime, latencyMs } = service;
  const certificate = certificateFigure(service, report.config);
  const facts = [
    latencyMs !== undefined && html`<span><b>${latencyMs} ms</b> latency</span>`,
    certificate && html`<span>Certificate ${certificate}</span>`,
  ];
  const share =
    uptime !== undefined &&
    html`<span class="share small"><b>${uptime}%</b> uptime${knownTime && ` in ${knownTime}`}</span>`;
  return html`<li class="service"><div class="row"><h3><a href="${links.relative(links.servicePath(permanentId))}">${name}</a></h3>${externalLink(service)}<p class="standing">${share}${stateLabel(state)}</p></div>
${historyBars(service, labels, report.config, true)}
<div class="row small"><p class="facts">${facts}</p><p>${latestEvent(service, report)}</p></div></li>`;
}

function groupCard(group: GroupReport, report: StatusReport, links: Links, labels: string[]): Markup {
  const { name, state, up, total, services } = group;
  const axis = report.halfHours ? timeAxis(report.halfHours, report.config.timeZone) : dateAxis(report.days);
  const count = total > 0 && state !== 'unknown' ? `${up} of ${total} up` : state;
  return html`<section class="card"><div class="head"><h2>${name || 'Services'}</h2><span class="count" data-state="${state}">${count}</span></div>
<ul>${services.map((service) => serviceRow(service, report, links, labels))}</ul><div class="foot">${axis}</div></section>`;
}

function recentOutages(report: StatusReport, links: Links): Markup | undefined {
  const { services, now, gap } = report;
  const recent = services
    .flatMap((service) => service.outages.slice(0, RECENT_OUTAGES).map((outage) => ({ service, outage })))
    .sort((left, right) => (right.outage.end ?? now) - (left.outage.end ?? now))
    .slice(0, RECENT_OUTAGES);
  if (recent.length === 0 && (gap || services.some(({ hasMoreOutages }) => hasMoreOutages))) return undefined;
  const lines = recent.map(({ service, outage }) => outageLine(outage, service, report, links));
  const none = html`<p class="empty">${noOutageText(report)}</p>`;
  return html`<section class="card"><div class="head"><h2>Recent outages</h2></div>${lines.length > 0 ? html`<ul class="outages">${lines}</ul>` : none}</section>`;
}

export function renderOverview(report: StatusReport, context: PageContext): string {
  const { links } = context;
  const labels = barLabels(report);
  const history = report.services.length > 0 && html`${barKey(report.config)}${recentOutages(report, links)}`;
  const main = html`${report.groups.map((group) => groupCard(group, report, links, labels))}${history}`;
  return renderFrame(verdictOf(report), { main }, report, context);
}
