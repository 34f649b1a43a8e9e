import { SECOND } from '../../lib/duration.ts';
import { expectGarbage } from '../../v8-tuning.ts';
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
    outages: service.outages.map(({ start, end, length }) => ({
      start: timeJson(start),
      end: timeJson(end),
      seconds: length / SECOND,
    })),
  });
}

/** It can run to megabytes. So it is measured first, and then written outside the heap, a service at a time. */
export function renderStatusJson(report: StatusReport): Buffer<ArrayBuffer> {
  const opening = JSON.stringify({
    title: report.config.title,
    state: report.state,
    updatedAt: timeJson(report.updatedAt),
    up: report.up,
    down: report.down,
    total: report.total,
    groups: report.groups.map(({ name, state, up, total }) => ({ name: name || null, state, up, total })),
    notices: report.notices
      .filter(({ isShown }) => isShown)
      .map(({ kind, title, text, from, until, services }) => ({
        kind,
        title,
        text: text ?? null,
        from: timeJson(from),
        until: timeJson(until),
        services: services ?? null,
      })),
    services: [],
  }).slice(0, -']}'.length);
  function* parts(): Generator<string> {
    yield opening;
    for (const [index, service] of report.services.entries()) {
      if (index > 0) yield ',';
      yield renderServiceJson(service, report);
    }
    yield ']}';
  }
  let length = 0;
  for (const part of parts()) length += Buffer.byteLength(part);
  expectGarbage(length);
  const json = Buffer.alloc(length);
  let position = 0;
  for (const part of parts()) position += json.write(part, position);
  return json;
}
