import { html, raw } from 'hono/html';
import type { Markup } from '../../drawing/page.ts';
import type { StatusConfig } from '../config.ts';
import { classOf, gradesOf } from '../report/bar-kinds.ts';
import { type Bar, EMPTY_BAR, PERFECT_BAR } from '../report/figures.ts';
import { lengthText } from '../report/wording.ts';

const OTHER_KINDS = [
  { name: 'work', key: 'Maintenance' },
  { name: 'part', key: 'Mostly no data' },
  { name: 'none', key: 'No data' },
];

export function barText(bar: Bar | undefined): string {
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

interface RowOptions {
  /** What a screen reader says of the whole row. */
  summary: string;
  /** The perfect, empty and unread bars get no title, and the script works it out. */
  isTerse: boolean;
  config: StatusConfig;
}

/** Thousands of bars go on a page. They hold only dates and numbers, so they skip the escaping. */
export function barRow(
  bars: readonly (Bar | undefined)[],
  labels: readonly string[],
  { summary, isTerse, config }: RowOptions,
): Markup {
  const grades = gradesOf(config);
  const marks = bars.map((bar, index) => {
    // A long page of a young site is nearly all empty bars. With a tag of their own, it is a third of the size.
    if (isTerse && bar === EMPTY_BAR) return '<u></u>';
    const name = classOf(bar, grades);
    const title = isTerse && (bar === PERFECT_BAR || !bar) ? '' : ` title="${labels[index]}: ${barText(bar)}"`;
    return `<i${name && ` class="${name}"`}${title}></i>`;
  });
  const density = bars.length > 130 ? 'densest' : bars.length > 45 ? 'dense' : '';
  return html`<div class="bars ${density}" role="img" tabindex="0" aria-label="${summary}">${raw(marks.join(''))}</div>`;
}

export function barKey(config: StatusConfig): Markup {
  const grades = gradesOf(config);
  const kinds = [
    ...grades.map(({ name, least }) => ({ name, key: least === 100 ? 'Fully up' : `At least ${least}% up` })),
    { name: 'out', key: `Under ${grades.at(-1)?.least}% up` },
    ...OTHER_KINDS,
  ];
  const items = kinds.map(({ name, key }) => html`<li><i class="${name}"></i>${key}</li>`);
  return html`<ul class="key" aria-label="Key to the bars">${items}</ul>`;
}
