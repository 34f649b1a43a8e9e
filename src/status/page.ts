import { html, raw } from 'hono/html';
import { faviconLink, type Markup, pageLayout } from '../lib/page.ts';
import { plural } from '../lib/text.ts';
import script from './page.browser.js?raw';
import css from './page.css?raw';
import type { ServiceReport, StatusReport } from './report.ts';
import { groupsOf, summaryOf, timeText } from './wording.ts';

export const STATUS_PAGE = pageLayout(css, script);

const SIGNS = { up: '✓', down: '✕', degraded: '!', pending: '!', maintenance: '–', 'no data': '?', unknown: '?' };
/** A worse day is also a shorter bar, so that colour is not the only signal. */
const BAR_KINDS = [
  { least: 100, name: '', key: 'no downtime' },
  { least: 99, name: 'dip', key: 'at least 99%' },
  { least: 95, name: 'low', key: 'at least 95%' },
  { least: 0, name: 'out', key: 'below 95%' },
];
const NAMED_OUTAGES = 3;

function sign(state: keyof typeof SIGNS): Markup {
  return html`<span class="sign" aria-hidden="true">${SIGNS[state]}</span>`;
}

/** Thousands of these go on a page, and they hold only dates and numbers, so they skip the escaping. */
function bar(date: string | undefined, percent: number | undefined): string {
  if (percent === undefined) return `<i class="none" title="${date}: no data"></i>`;
  const name = BAR_KINDS.find(({ least }) => percent >= least)?.name;
  return `<i${name ? ` class="${name}"` : ''} title="${date}: ${percent}%"></i>`;
}

function outagesText({ days }: ServiceReport, dates: string[]): string {
  const outages = days.flatMap((percent, index) =>
    percent !== undefined && percent < 100 ? [`${dates[index]} (${percent}%)`] : [],
  );
  if (outages.length === 0) return '';
  const more = outages.length > NAMED_OUTAGES ? ` and ${plural(outages.length - NAMED_OUTAGES, 'earlier day')}` : '';
  return `Downtime on ${outages.slice(-NAMED_OUTAGES).reverse().join(', ')}${more}`;
}

function serviceRow(service: ServiceReport, dates: string[]): Markup {
  const { name, state, uptime, latencyMs, certDays, days } = service;
  const facts = [
    uptime !== undefined && `<b>${uptime}%</b> uptime`,
    latencyMs !== undefined && `<b>${latencyMs} ms</b> latency`,
    certDays !== undefined && `certificate <b>${plural(certDays, 'day')}</b>`,
  ];
  const outages = outagesText(service, dates);
  const description = outages || (uptime === undefined ? 'no data' : 'no downtime');
  return html`<li><div class="row"><h3>${name}</h3><span class="state" data-state="${state}">${sign(state)}<span class="word">${state}</span></span></div>
<div class="bars" role="img" aria-label="Daily uptime of ${name}: ${description}">${raw(days.map((percent, index) => bar(dates[index], percent)).join(''))}</div>
<div class="row facts"><span>${raw(facts.filter(Boolean).join(' · '))}</span><span>${outages}</span></div></li>`;
}

function barKey({ dates }: StatusReport): Markup {
  const keys = [...BAR_KINDS, { name: 'none', key: 'no data' }].map(
    ({ name, key }) => html`<span><i class="${name}"></i>${key}</span>`,
  );
  return html`<p class="key facts">${keys}</p><footer>One bar is one UTC day, from ${dates[0]} to ${dates.at(-1)}. Latency is the mean of 24 hours.</footer>`;
}

export function renderStatusPage(report: StatusReport, faviconUrl?: string): string {
  const { title, state, updatedAt, dates, services } = report;
  const [headline, explanation] = summaryOf(report);
  const groups = groupsOf(services).map(
    ([group, members]) =>
      html`<section><h2>${group || 'Services'}</h2><ul class="card">${members.map((one) => serviceRow(one, dates))}</ul></section>`,
  );
  const updated =
    updatedAt !== undefined &&
    html`<p class="muted">Data from <time datetime="${new Date(updatedAt).toISOString()}">${timeText(updatedAt)}</time></p>`;
  const body = html`<header><h1>${title}</h1>${updated}</header>
<main class="${dates.length > 45 ? 'dense' : ''}"><div class="card overall" data-state="${state}">${sign(state)}<div><strong>${headline}</strong><p class="muted">${explanation}</p></div></div>
${services.length > 0 && !report.hasHistory && html`<p class="note muted">Prometheus has not given the history yet, so some bars are empty.</p>`}
${groups}${services.length > 0 && barKey(report)}</main>`;
  return STATUS_PAGE.render(
    `${title}: ${state}`,
    body,
    html`${faviconLink(faviconUrl)}<noscript><meta http-equiv="refresh" content="60"></noscript>`,
  );
}
