import { LRUCache } from 'lru-cache';
import type { Catalog } from '../config/catalog.ts';
import type { AppError } from '../lib/errors.ts';
import type { QueryCache } from '../prometheus/cache.ts';
import { QueryContext } from '../prometheus/query-context.ts';
import { AdmissionFilter } from '../server/admission-filter.ts';
import type { Counters } from '../server/counters.ts';
import type { WarnThrottled } from '../server/logger.ts';
import type { Answer } from './answer.ts';
import { Resource, type ResourceHome } from './resource.ts';
import { createRouter, type Router, type RouterOptions } from './routes.ts';

const KIB = 1024;
/** What a resource weighs besides its body: its view, its headers and its place in the cache. */
const RESOURCE_BYTES = 2 * KIB;
const LONGEST_KEPT_URL = 512;

export interface SiteOptions extends RouterOptions {
  counters: Counters;
  warnThrottled: WarnThrottled;
}

/** A catalog with all that was made from it. A reload replaces the whole, so no old answer can outlive its config. */
export class Site {
  readonly route: Router;
  /** Two steps, so that any number of spellings of a URL share one answer. */
  private readonly keysByUrl: LRUCache<string, string>;
  private readonly resources: LRUCache<string, Resource>;
  /** Those that a visitor shaped. Anyone can make up more of them, which must not push the others out. */
  private readonly customResources = new LRUCache<string, Resource>({ maxSize: 2048 * KIB });
  /** Resources whose first answer is under way. Only one that has answered earns a place in the cache. */
  private readonly newcomers = new Map<string, Resource>();
  private readonly doorkeeper = new AdmissionFilter();
  private readonly home: ResourceHome;

  constructor(
    readonly catalog: Catalog,
    readonly queries: QueryCache,
    private readonly options: SiteOptions,
  ) {
    const entryCount = catalog.entries.size + catalog.graphs.size;
    this.route = createRouter(catalog, options);
    this.keysByUrl = new LRUCache({
      maxSize: 512 * KIB + 600 * entryCount,
      sizeCalculation: (key, url) => 150 + key.length + url.length,
    });
    this.resources = new LRUCache({ maxSize: 5120 * KIB + 4 * KIB * entryCount });
    this.home = {
      isCachingOn: catalog.cache.isEnabled,
      now: options.now,
      inquire: ({ metric }, isPatient) =>
        new QueryContext(queries, catalog.cache, isPatient, (detail) =>
          options.warnThrottled('a badge lost its colour', { entry: metric, detail }),
        ),
      keep: (resource, bytes) => {
        const { key, isCustom } = resource.target;
        const cache = isCustom ? this.customResources : this.resources;
        if (isCustom && !cache.has(key) && !this.doorkeeper.admits(key)) return;
        // The cache weighs a value again only if it is new to it.
        cache.delete(key);
        cache.set(key, resource, { size: RESOURCE_BYTES + 2 * key.length + bytes });
      },
    };
  }

  known(url: string): Resource | undefined {
    const key = this.keysByUrl.get(url);
    return key === undefined ? undefined : this.kept(key);
  }

  /** With a `url`, later requests for it skip the router. */
  resourceFor(target: Resource['target'], url: string | undefined): Resource {
    const kept = this.kept(target.key);
    if (kept && url !== undefined && url.length <= LONGEST_KEPT_URL && this.doorkeeper.admits(url))
      this.keysByUrl.set(url, kept.target.key);
    return (
      kept ??
      this.newcomers.get(target.key) ??
      new Resource(target, this.options.counters.requestCount(target.metric, target.format), this.home)
    );
  }

  private kept(key: string): Resource | undefined {
    return this.resources.get(key) ?? this.customResources.get(key);
  }

  refresh(resource: Resource): Promise<Answer | AppError> {
    const { key } = resource.target;
    const outcome = resource.refresh();
    if (!this.kept(key) && !this.newcomers.has(key)) {
      this.newcomers.set(key, resource);
      void outcome.then(() => this.newcomers.delete(key));
    }
    return outcome;
  }
}
