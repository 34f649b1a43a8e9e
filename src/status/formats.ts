import { printable } from '../lib/text.ts';
import type { ServiceReport, StatusReport } from './report.ts';
import { groupsOf, summaryOf, timeText } from './wording.ts';

export function renderStatusJson({ title, state, updatedAt, dates, services }: StatusReport): string {
  const serviceJson = ({ id, name, group, state, uptime, latencyMs, certDays, days }: ServiceReport): string =>
    JSON.stringify({
      id,
      name,
      group: group || null,
      state,
      uptime: uptime ?? null,
      latencyMs: latencyMs ?? null,
      certDays: certDays ?? null,
      days: days.map((percent, index) => ({ date: dates[index], uptime: percent ?? null })),
    });
  // A service at a time, so that the objects for thousands of days never exist at once.
  const opening = JSON.stringify({
    title,
    state,
    updatedAt: updatedAt === undefined ? null : new Date(updatedAt),
    services: [],
  });
  return `${opening.slice(0, -']}'.length)}${services.map(serviceJson).join(',')}]}`;
}

function dayMark(percent: number | undefined): string {
  if (percent === undefined) return '·';
  if (percent === 100) return '█';
  return percent >= 95 ? '▄' : '▁';
}

export function renderStatusText(report: StatusReport): string {
  const nameWidth = Math.min(40, Math.max(0, ...report.services.map(({ name }) => name.length)));
  const row = ({ name, state, uptime, latencyMs, days }: ServiceReport): string => {
    const figures = [uptime === undefined ? '-' : `${uptime}%`, latencyMs === undefined ? '-' : `${latencyMs}ms`];
    return `  ${name.padEnd(nameWidth)}  ${state.padEnd(11)} ${figures.map((text) => text.padStart(7)).join(' ')}  ${days.map(dayMark).join('')}`;
  };
  const lines = [
    `${report.title}: ${report.state}`,
    summaryOf(report)[1],
    ...groupsOf(report.services).flatMap(([group, members]) => ['', group || 'Services', ...members.map(row)]),
    ...(report.updatedAt === undefined ? [] : ['', `Data from ${timeText(report.updatedAt)}`]),
  ];
  return `${lines.map(printable).join('\n')}\n`;
}
