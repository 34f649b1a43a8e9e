import { printable } from '../../lib/text.ts';
import type { Bar } from './figures.ts';
import type { ServiceReport, StatusReport } from './report.ts';
import { incidentText, periodText, sinceText, summaryOf, timestampText } from './wording.ts';

function dayMark(bar: Bar | undefined): string {
  if (bar?.uptime === undefined) return '·';
  if (bar.uptime === 100) return '█';
  return bar.uptime >= 95 ? '▄' : '▁';
}

export function renderStatusText(report: StatusReport): string {
  const { title, timeZone } = report.config;
  const nameWidth = Math.min(40, Math.max(0, ...report.services.map(({ name }) => name.length)));
  const row = (service: ServiceReport): string => {
    const { name, state, uptime, latencyMs } = service;
    const bars = service.halfHourBars ?? service.bars;
    const figures = [uptime === undefined ? '-' : `${uptime}%`, latencyMs === undefined ? '-' : `${latencyMs}ms`];
    const columns = `${name.padEnd(nameWidth)}  ${state.padEnd(11)} ${figures.map((text) => text.padStart(7)).join(' ')}`;
    const since = state === 'down' ? sinceText(service, report) : '';
    return `  ${columns}  ${bars.map(dayMark).join('')}  ${since}`.trimEnd();
  };
  const notices = report.notices
    .filter(({ isShown }) => isShown)
    .flatMap((notice) => [
      '',
      `${notice.kind}: ${notice.title}`,
      ...[periodText(notice, timeZone), notice.text].filter(Boolean),
    ]);
  const lines = [
    `${title}: ${report.state}`,
    [incidentText(report.notices), summaryOf(report)].filter(Boolean).join('. '),
    ...notices,
    ...report.groups.flatMap(({ name, services }) => ['', name || 'Services', ...services.map(row)]),
    ...(report.updatedAt === undefined ? [] : ['', `Data from ${timestampText(report.updatedAt, timeZone)}`]),
  ];
  return `${lines.map((line = '') => printable(line)).join('\n')}\n`;
}
