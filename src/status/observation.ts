import type { AppError } from '../lib/errors.ts';
import { ObservedService } from './observed-service.ts';
import type { ListedService, Listing } from './services/listing.ts';
import type { SetView } from './set-view.ts';
import type { StatusConfig } from './settings.ts';

/** All services as of one moment, with as much history as has been read. Use it before the next `await`. */
export class Observation {
  constructor(
    readonly config: StatusConfig,
    readonly now: number,
    readonly views: readonly SetView[],
    readonly listing: Listing,
  ) {}

  /** Until then a service may yet turn up that has a better claim to an id. A set that fails holds up no other. */
  get isListWhole(): boolean {
    const isWhole = ({ history, demand }: SetView, index: number): boolean =>
      history.hasRoster(demand) && (history.failure !== undefined || !this.listing.awaitingSets.has(index));
    const hasFailed = ({ history, error }: SetView): boolean => Boolean(error ?? history.failure);
    const { views } = this;
    return (
      (views.length === 0 || views.some(isWhole)) && views.every((view, at) => isWhole(view, at) || hasFailed(view))
    );
  }

  /** Whether an id can be trusted to mean this service. */
  isIdSettled({ sets }: ListedService): boolean {
    const own = this.views.filter((_, index) => sets.includes(index));
    return this.isListWhole && own.every(({ history, demand }) => history.hasRoster(demand));
  }

  /** The first failure of any set. */
  get error(): AppError | undefined {
    return this.errors()[0];
  }

  /** A failure that keeps a set's services off the list and may well pass, unlike a selector that Prometheus refuses. */
  get passingError(): AppError | undefined {
    const unlisted = this.views.filter(({ history, demand }) => !history.hasRoster(demand));
    return this.errors(unlisted).find(({ isTransient }) => isTransient);
  }

  get isReading(): boolean {
    return this.views.some(({ history }) => history.isReading);
  }

  /** Whether some of the history is from a reply that lacked data. */
  get isPartial(): boolean {
    return this.views.some(({ history, demand }) => history.isPartial(demand));
  }

  /** Whether a set cannot be read that may have services in this group, or anywhere if none is given. */
  hasUnreadSet(group?: string): boolean {
    return this.views.some(({ error, set }) => {
      return error && (group === undefined || set.groupLabel !== undefined || (set.group ?? '') === group);
    });
  }

  service(listed: ListedService): ObservedService {
    return new ObservedService(listed, this.views, this.config, this.now);
  }

  services(): ObservedService[] {
    return this.listing.services.map((listed) => this.service(listed));
  }

  private errors(views = this.views): AppError[] {
    return views.flatMap(({ history, error }) => error ?? history.failure?.error ?? []);
  }
}
