import type { BadgeData } from '../badges/value.ts';
import type { Catalog } from '../config/catalog.ts';
import { AppError } from '../lib/errors.ts';
import type { Query } from '../prometheus/queries.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { InstantResult } from '../prometheus/series.ts';
import { certificateReading, healthReading, latencyReading, overallReading, uptimeReading } from '../status/badges.ts';
import { renderStatusJson, renderStatusText } from '../status/formats.ts';
import { certificateDays, latencies, type Measure, uptimes } from '../status/measures.ts';
import { slug } from '../status/naming.ts';
import { renderStatusPage, STATUS_PAGE } from '../status/page.ts';
import type { StatusPlan, WindowName } from '../status/plan.ts';
import { buildReport, type StatusReport, unknownReport } from '../status/report.ts';
import { listServices, overallOf, type Service } from '../status/services.ts';
import type { BadgeSource } from './badge.ts';
import { MEDIA, type View } from './view.ts';

export type StatusCatalog = Catalog & { status: StatusPlan };
export type PageFormat = 'html' | 'json' | 'text';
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

function measureOf(plan: StatusPlan, result: InstantResult, measure: typeof uptimes): Measure {
  let known = measures.get(result);
  if (known?.plan !== plan) {
    known = { plan, measure: measure(plan, result) };
    measures.set(result, known);
  }
  return known.measure;
}

export async function askServices(plan: StatusPlan, inquiry: QueryContext): Promise<() => Service[]> {
  const [state, roster] = await Promise.all([inquiry.need(plan.state), inquiry.need(plan.roster)]);
  return () => servicesOf(plan, state, roster);
}

interface FactRecipe {
  measured?: { query: Query<InstantResult>; measure: typeof uptimes };
  read(service: Service, value: number | undefined): BadgeData;
}

function recipeFor(plan: StatusPlan, fact: Fact): FactRecipe {
  switch (fact.kind) {
    case 'health':
      return { read: healthReading };
    case 'cert':
      return { measured: { query: plan.certificates, measure: certificateDays }, read: certificateReading };
    case 'uptime':
      return {
        measured: { query: plan.uptime[fact.window], measure: uptimes },
        read: (service, value) => uptimeReading(service, fact.window, value),
      };
    case 'latency':
      return {
        measured: { query: plan.latency[fact.window], measure: latencies },
        read: (service, value) => latencyReading(service, fact.window, value),
      };
  }
}

export function serviceSource({ status: plan, look, cache }: StatusCatalog, id: string, fact: Fact): BadgeSource {
  const { measured, read } = recipeFor(plan, fact);
  return {
    id,
    look,
    maxAge: cache.maxAge,
    async prepare(inquiry) {
      const [services, result] = await Promise.all([
        askServices(plan, inquiry),
        measured && inquiry.need(measured.query),
      ]);
      return () => {
        const service = services().find((one) => one.id === id);
        if (!service) throw new AppError('not_found');
        return {
          reading: read(service, result && measured && measureOf(plan, result, measured.measure).get(service.key)),
        };
      };
    },
  };
}

/** A group may be named as it is shown, or in the form of an id. */
export function overallSource({ status: plan, look, cache }: StatusCatalog, group?: string): BadgeSource {
  return {
    id: 'health',
    look,
    maxAge: cache.maxAge,
    async prepare(inquiry) {
      const services = await askServices(plan, inquiry);
      return () => {
        if (group === undefined) return { reading: overallReading(plan.title, overallOf(services())) };
        const groups = services().map((service) => service.group);
        const name = groups.includes(group) ? group : groups.find((one) => one !== '' && slug(one) === slug(group));
        if (name === undefined) throw new AppError('not_found');
        return { reading: overallReading(name, overallOf(services().filter((service) => service.group === name))) };
      };
    },
  };
}

export function statusView({ status: plan, cache }: StatusCatalog, format: PageFormat, faviconUrl?: string): View {
  const renderers = {
    html: (report: StatusReport) => renderStatusPage(report, faviconUrl),
    json: renderStatusJson,
    text: renderStatusText,
  };
  const render = renderers[format];
  return {
    contentType: MEDIA[format],
    maxAge: cache.maxAge,
    contentSecurityPolicy: format === 'html' ? STATUS_PAGE.contentSecurityPolicy : undefined,
    explain: format === 'json' ? undefined : () => render(unknownReport(plan)),
    async prepare(inquiry) {
      const [{ result: state, fetchedAt, isStale }, roster, pastDays, today, latency, certificates] = await Promise.all(
        [
          inquiry.needSnapshot(plan.state),
          inquiry.need(plan.roster),
          inquiry.want(plan.pastDays),
          inquiry.want(plan.today),
          inquiry.want(plan.latency['24h']),
          inquiry.want(plan.certificates),
        ],
      );
      return () =>
        render(
          buildReport(plan, {
            services: servicesOf(plan, state, roster),
            fetchedAt,
            isStale,
            pastDays,
            today,
            latency,
            certificates,
          }),
        );
    },
  };
}
