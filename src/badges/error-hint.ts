import type { AppError } from '../lib/errors.ts';

/**
 * An error with public advice for the config's owner. The advice is kept apart from the phrase, because programs compare
 * that. Only a graph's errors may have one, since shields.io refuses JSON with a key that it does not know.
 */
export type HintedError = AppError & { hint?: string };

export function withHint(error: AppError, hint: string): HintedError {
  return Object.assign(error, { hint });
}
