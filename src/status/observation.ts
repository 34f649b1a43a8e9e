import type { AppError } from '../lib/errors.ts';
import type { StatusConfig } from './config.ts';
import { ObservedService, type ObservedSet } from './observed-service.ts';
import { ownsPermanentId } from './services/ids.ts';
import type { ListedService, Listing } from './services/listing.ts';

/** All services as of one moment, with as much history as has been read. More may be read at any `await`. */
export class Observation {
  constructor(
    readonly config: StatusConfig,
    readonly now: number,
    readonly observedSets: readonly ObservedSet[],
    readonly listing: Listing,
  ) {}

  /**
   * Whether all services are known. Short ids depend on the whole list: `web` becomes `prod-web` once a second service
   * of that name is found. A service set that fails is not waited for.
   */
  get isListWhole(): boolean {
    const isWhole = ({ history, wanted }: ObservedSet, index: number): boolean =>
      history.knowsServices(wanted) && (history.failure !== undefined || !this.listing.awaitingSets.has(index));
    const hasFailed = ({ history, error }: ObservedSet): boolean => Boolean(error ?? history.failure);
    const { observedSets } = this;
    return (
      (observedSets.length === 0 || observedSets.some(isWhole)) &&
      observedSets.every((observedSet, at) => isWhole(observedSet, at) || hasFailed(observedSet))
    );
  }

  /** Whether an id can be trusted to mean this service. */
  isIdSettled({ sets }: ListedService): boolean {
    const own = this.observedSets.filter((_, index) => sets.includes(index));
    return this.isListWhole && own.every(({ history, wanted }) => history.knowsServices(wanted));
  }

  /** The first failure of any set. */
  get error(): AppError | undefined {
    return this.errors()[0];
  }

  /** A failure that keeps a set's services off the list and may well pass, unlike a selector that Prometheus refuses. */
  get passingError(): AppError | undefined {
    const unlisted = this.observedSets.filter(({ history, wanted }) => !history.knowsServices(wanted));
    return this.errors(unlisted).find(({ isTransient }) => isTransient);
  }

  get isReading(): boolean {
    return this.observedSets.some(({ history }) => history.isReading);
  }

  /** Whether some of the history is from a reply that lacked data. */
  get isPartial(): boolean {
    return this.observedSets.some(({ history, wanted }) => history.isPartial(wanted));
  }

  /** All that its figures follow from. Two observations that agree in each of these give the same report. */
  get basis(): unknown[] {
    return this.observedSets.flatMap(({ current, isStale, error, history }) => {
      return [current, isStale, error, history.revision, history.isReading, history.failure];
    });
  }

  /** Whether a set cannot be read that may have services in this group, or anywhere if none is given. */
  hasUnreadSet(group?: string): boolean {
    return this.observedSets.some(({ error, set }) => {
      return error && (group === undefined || set.groupLabel !== undefined || (set.group ?? '') === group);
    });
  }

  /** The service that an id means. Undefined both if there is none and if that cannot be said yet. */
  findService(id: string): ObservedService | undefined {
    const listed = this.listing.find(id);
    if (!listed) return undefined;
    const service = this.service(listed);
    // A permanent id is safe early, unless its service is silent: the history may show that it goes on under a new token.
    const isOwnId = id === listed.permanentId && ownsPermanentId(listed) && service.state !== 'no data';
    return isOwnId || this.isIdSettled(listed) ? service : undefined;
  }

  /** Whether an id that `findService` did not find certainly means nothing. */
  isUnknownId(id: string): boolean {
    return this.isListWhole && !this.listing.find(id) && !this.passingError;
  }

  service(listed: ListedService): ObservedService {
    return new ObservedService(listed, this.observedSets, this.config, this.now);
  }

  services(): ObservedService[] {
    return this.listing.services.map((listed) => this.service(listed));
  }

  private errors(observedSets = this.observedSets): AppError[] {
    return observedSets.flatMap(({ history, error }) => error ?? history.failure?.error ?? []);
  }
}
