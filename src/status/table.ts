// The item `status` on a card: a row for each service, from the report that the page is drawn from.
import { noData } from '../badges/value.ts';
import { AppError } from '../lib/errors.ts';
import { plural } from '../lib/text.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import { type CardItem, failedTile, type NamedTile, singleTile, type Table } from '../publishing/badges.ts';
import { latencyColor, STATE_COLORS, uptimeColor } from './colors.ts';
import { pageReach } from './config.ts';
import { type StatusMonitor, stillLoading } from './monitor.ts';
import { historyBarsOf } from './report/bar-kinds.ts';
import { overviewReport, type ServiceReport, type StatusReport } from './report/report.ts';
import { barsText, fullName } from './report/wording.ts';

/** The report, and those of its services that are in the group. `spellings` are the ways to read the group's name. */
async function queryServices(
  monitor: StatusMonitor,
  spellings: string[],
  queries: QueryContext,
): Promise<{ report: StatusReport; services: ServiceReport[] }> {
  const observation = await monitor.observe(queries, { reach: pageReach(monitor.config) });
  const report = overviewReport(observation);
  if (report.gap) queries.markIncomplete();
  const group = spellings.map((one) => observation.listing.findGroup(one)).find(Boolean);
  const services = report.services.filter((service) => spellings.length === 0 || service.group === group);
  if (services.length === 0 && report.gap) throw observation.error ?? stillLoading();
  if (services.length === 0 && spellings.length > 0) throw new AppError('not_found');
  // An export must not replace a whole table with one that lacks a part.
  if (report.gap && queries.isPatient && observation.passingError) throw observation.passingError;
  return { report, services };
}

function stateTile(service: ServiceReport, report: StatusReport): NamedTile {
  const { id, state } = service;
  const label = fullName(service, report);
  const isKnown = state !== 'no data' && state !== 'unknown';
  const data = isKnown ? { label, message: state, color: STATE_COLORS[state] } : { ...noData(label), message: state };
  return { name: `status/${id}/health`, member: `${id}/health`, data, isGraded: true };
}

function rowOf(service: ServiceReport, report: StatusReport): Table['rows'][number] {
  const { days, thresholds } = report.config;
  const { id, uptime, knownTime, latencyMs } = service;
  const name = fullName(service, report);
  const figure = (fact: string, result: number, message: string, color: string): NamedTile => ({
    name: `status/${id}/${fact}`,
    data: { label: `${name} ${fact.replace('/', ' ')}`, message, color, result },
  });
  // The heading names the time that the figure is about, so one that has less says so.
  const uptimeText = `${uptime}%${knownTime && !report.halfHours ? ` in ${knownTime}` : ''}`;
  return {
    name,
    cells: [
      stateTile(service, report),
      { history: historyBarsOf(service.halfHourBars ?? service.bars, report.config), description: barsText(service) },
      uptime === undefined ? undefined : figure(`uptime/${days}d`, uptime, uptimeText, uptimeColor(uptime, thresholds)),
      latencyMs === undefined
        ? undefined
        : figure('latency/24h', latencyMs, `${latencyMs} ms`, latencyColor(latencyMs, thresholds)),
    ],
  };
}

export function servicesItem(monitor: StatusMonitor, spellings: string[], maxAge: number): CardItem {
  const failure = (error: unknown): NamedTile => ({ ...failedTile('status', 'status', error), name: 'status' });
  return {
    maxAge,
    ownText: '',
    reveals: "the services' names",
    async table(queries, maxRows) {
      try {
        const { report, services } = await queryServices(monitor, spellings, queries);
        const period = report.halfHours ? 'Last 24 hours' : `Last ${plural(report.config.days, 'day')}`;
        return {
          columns: ['State', period, 'Uptime', 'Latency'].map((heading) => ({ heading })),
          rows: services.slice(0, maxRows).map((service) => rowOf(service, report)),
          omittedRows: Math.max(0, services.length - maxRows),
        };
      } catch (error) {
        return { columns: [{ heading: 'State', failure: failure(error) }], rows: [], omittedRows: 0 };
      }
    },
    async query(queries) {
      try {
        const { report, services } = await queryServices(monitor, spellings, queries);
        if (services.length === 0) return singleTile({ data: noData('status') });
        const take = (count: number): Promise<NamedTile>[] =>
          services.slice(0, count).map(async (service) => stateTile(service, report));
        return { count: services.length, take };
      } catch (error) {
        return singleTile(failure(error));
      }
    },
  };
}
