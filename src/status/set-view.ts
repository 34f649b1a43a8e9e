import type { AppError } from '../lib/errors.ts';
import type { ServiceSet } from './service-set.ts';
import type { Current } from './timeline/current.ts';
import type { History } from './timeline/history.ts';
import type { Demand } from './timeline/schedule.ts';

/** What one request knows of one service set. */
export interface SetView {
  set: ServiceSet;
  history: History;
  demand: Demand;
  /** Missing if its query failed. */
  current?: Current;
  /** `current` is a last good value. */
  isStale: boolean;
  error?: AppError;
}
