// From the status queries to what the routes show.
import type { BadgeData } from '../badges/value.ts';
import { AppError } from '../lib/errors.ts';
import type { Query } from '../prometheus/queries.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { InstantResult } from '../prometheus/series.ts';
import { certificateBadge, healthBadge, latencyBadge, overallBadge, uptimeBadge } from './badges.ts';
import { certificateDays, latencies, type Measure, uptimes } from './measures.ts';
import { slug } from './naming.ts';
import type { StatusPlan, WindowName } from './plan.ts';
import { buildReport, type StatusReport } from './report.ts';
import { listServices, overallOf, type Service } from './services.ts';

export type Fact = { kind: 'health' | 'cert' } | { kind: 'uptime' | 'latency'; window: WindowName };

// Every service's badges rest on the same few results, so each is worked through once.
const serviceLists = new WeakMap<InstantResult, { plan: StatusPlan; roster: InstantResult; services: Service[] }>();
const measures = new WeakMap<InstantResult, { plan: StatusPlan; measure: Measure }>();

function servicesOf(plan: StatusPlan, state: InstantResult, roster: InstantResult): Service[] {
  let known = serviceLists.get(state);
  if (known?.plan !== plan || known.roster !== roster) {
    known = { plan, roster, services: listServices(plan, state, roster) };
    serviceLists.set(state, known);
  }
  return known.services;
}

export async function queryServices(plan: StatusPlan, queries: QueryContext): Promise<Service[]> {
  const [state, roster] = await Promise.all([queries.query(plan.state), queries.query(plan.roster)]);
  return servicesOf(plan, state, roster);
}

export async function queryServiceBadge(
  plan: StatusPlan,
  id: string,
  fact: Fact,
  queries: QueryContext,
): Promise<BadgeData> {
  const findService = async (): Promise<Service> => {
    const service = (await queryServices(plan, queries)).find((one) => one.id === id);
    if (!service) throw new AppError('not_found');
    return service;
  };
  const measured = async (
    query: Query<InstantResult>,
    measure: typeof uptimes,
  ): Promise<[Service, number | undefined]> => {
    const [service, result] = await Promise.all([findService(), queries.query(query)]);
    if (measures.get(result)?.plan !== plan) measures.set(result, { plan, measure: measure(plan, result) });
    return [service, measures.get(result)?.measure.get(service.key)];
  };
  switch (fact.kind) {
    case 'health':
      return healthBadge(await findService());
    case 'cert':
      return certificateBadge(...(await measured(plan.certificates, certificateDays)));
    case 'uptime': {
      const [service, percent] = await measured(plan.uptime[fact.window], uptimes);
      return uptimeBadge(service, fact.window, percent);
    }
    case 'latency': {
      const [service, milliseconds] = await measured(plan.latency[fact.window], latencies);
      return latencyBadge(service, fact.window, milliseconds);
    }
  }
}

/** A group may be named as it is shown, or in the form of an id. */
export async function queryOverallBadge(
  plan: StatusPlan,
  group: string | undefined,
  queries: QueryContext,
): Promise<BadgeData> {
  const services = await queryServices(plan, queries);
  if (group === undefined) return overallBadge(plan.title, overallOf(services));
  const groups = services.map((service) => service.group);
  const name = groups.includes(group) ? group : groups.find((one) => one !== '' && slug(one) === slug(group));
  if (name === undefined) throw new AppError('not_found');
  return overallBadge(name, overallOf(services.filter((service) => service.group === name)));
}

export async function queryReport(plan: StatusPlan, queries: QueryContext): Promise<StatusReport> {
  const [state, roster, pastDays, today, latency, certificates] = await Promise.all([
    queries.querySnapshot(plan.state),
    queries.query(plan.roster),
    queries.tryQuery(plan.pastDays),
    queries.tryQuery(plan.today),
    queries.tryQuery(plan.latency['24h']),
    queries.tryQuery(plan.certificates),
  ]);
  const { result, fetchedAt, isStale } = state;
  const services = servicesOf(plan, result, roster);
  return buildReport(plan, { services, fetchedAt, isStale, pastDays, today, latency, certificates });
}
