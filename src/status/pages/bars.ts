import { html, raw } from 'hono/html';
import type { Markup } from '../../drawing/page.ts';
import { type Bar, EMPTY_BAR, PERFECT_BAR } from '../report/figures.ts';
import { lengthText } from '../report/wording.ts';

/** A worse bar is also a taller one, so that colour is not the only signal and the worst stands out most. */
const KINDS = [
  { least: 100, name: '', key: 'Fully up' },
  { least: 99, name: 'dip', key: 'At least 99% up' },
  { least: 95, name: 'low', key: 'At least 95% up' },
  { least: 0, name: 'out', key: 'Under 95% up' },
];
const OTHER_KINDS = [
  { name: 'work', key: 'Maintenance' },
  { name: 'part', key: 'Mostly no data' },
  { name: 'none', key: 'No data' },
];
const MOSTLY_UNKNOWN_BELOW = 50;

function classOf(bar: Bar | undefined): string {
  if (!bar) return 'wait';
  if (bar.coverage === 0) return 'none';
  const { uptime = 100, maintenance, coverage } = bar;
  const kind = KINDS.find(({ least }) => uptime >= least)?.name || (maintenance > 0 ? 'work' : '');
  return coverage < MOSTLY_UNKNOWN_BELOW ? `${kind} part`.trim() : kind;
}

function barText(bar: Bar | undefined): string {
  if (!bar) return 'not read yet';
  if (bar.coverage === 0) return 'no data';
  const parts = [
    bar.uptime !== undefined && `${bar.uptime}% up`,
    bar.down > 0 && `down for ${lengthText(bar.down)}`,
    bar.pending > 0 && `pending for ${lengthText(bar.pending)}`,
    bar.maintenance > 0 && `maintenance for ${lengthText(bar.maintenance)}`,
    bar.coverage < 100 && `data for ${bar.coverage}% of the time`,
  ];
  return parts.filter(Boolean).join(', ');
}

/**
 * Thousands of bars go on a page. They hold only dates and numbers, so they skip the escaping. In a terse row the
 * perfect, empty and unread ones have no title either, and the script works it out.
 */
export function barRow(
  bars: readonly (Bar | undefined)[],
  labels: readonly string[],
  summary: string,
  isTerse: boolean,
): Markup {
  const marks = bars.map((bar, index) => {
    const name = classOf(bar);
    const title =
      isTerse && (bar === PERFECT_BAR || bar === EMPTY_BAR || !bar) ? '' : ` title="${labels[index]}: ${barText(bar)}"`;
    return `<i${name && ` class="${name}"`}${title}></i>`;
  });
  const density = bars.length > 130 ? 'densest' : bars.length > 45 ? 'dense' : '';
  return html`<div class="bars ${density}" role="img" aria-label="${summary}">${raw(marks.join(''))}</div>`;
}

export function barKey(): Markup {
  const items = [...KINDS, ...OTHER_KINDS].map(({ name, key }) => html`<li><i class="${name}"></i>${key}</li>`);
  return html`<ul class="key" aria-label="Key to the bars">${items}</ul>`;
}
