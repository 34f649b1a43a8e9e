import { SECOND } from '../../lib/duration.ts';
import { largeJson } from '../../server/large-json.ts';
import type { Day } from './calendar.ts';
import type { Bar } from './figures.ts';
import type { ServiceReport, StatusReport } from './report.ts';

function timeJson(time: number | undefined): string | null {
  return time === undefined ? null : new Date(time).toISOString();
}

/** Most services have the same bar on a day. An object for each would be megabytes of garbage on a long page. */
const lastOfDay = new WeakMap<Day, { bar: Bar | undefined; json: object }>();

function dayJson(day: Day, bar: Bar | undefined): object {
  const last = lastOfDay.get(day);
  if (last && last.bar === bar) return last.json;
  const json = { date: day.date, uptime: bar?.uptime ?? null, coverage: bar?.coverage ?? null };
  lastOfDay.set(day, { bar, json });
  return json;
}

export function renderServiceJson(service: ServiceReport, { days }: StatusReport): string {
  return JSON.stringify({
    id: service.id,
    permanentId: service.permanentId,
    name: service.name,
    group: service.group || null,
    state: service.state,
    since: timeJson(service.since?.time),
    uptime: service.uptime ?? null,
    latencyMs: service.latencyMs ?? null,
    certDays: service.certificate?.days ?? null,
    days: service.bars.map((bar, index) => dayJson(days[index] as Day, bar)),
    outages: service.outages.map(({ start, end, endedBy, length }) => ({
      start: timeJson(start),
      end: timeJson(end),
      seconds: length / SECOND,
      // A check that is pending has no result yet.
      endedBy: endedBy === 'pending' ? 'no data' : (endedBy ?? null),
    })),
  });
}

export function renderStatusJson(report: StatusReport): Buffer<ArrayBuffer> {
  const head = {
    title: report.config.title,
    state: report.state,
    updatedAt: timeJson(report.updatedAt),
    up: report.up,
    down: report.down,
    total: report.total,
    groups: report.groups.map(({ name, state, up, total }) => ({ name: name || null, state, up, total })),
    notices: report.notices
      .filter(({ isShown }) => isShown)
      .map(({ kind, title, text, window: { from, until }, services }) => ({
        kind,
        title,
        text: text ?? null,
        from: timeJson(from),
        until: timeJson(until),
        services: services ?? null,
      })),
    services: [],
  };
  return largeJson(head, report.services, (service) => renderServiceJson(service, report));
}
