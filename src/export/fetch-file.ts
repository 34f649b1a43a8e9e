import type { createApp } from '../app.ts';
import { AppError } from '../lib/errors.ts';
import type { ExportFile } from '../publishing/published.ts';

const ORIGIN = 'http://localhost';

/**
 * What the app would serve to a visitor without the password, or undefined if it would refuse them. Throws where the
 * answer is an error, even one that is drawn as an image.
 */
export async function fetchFile(
  app: ReturnType<typeof createApp>,
  { url, mustBeComplete }: ExportFile,
): Promise<Uint8Array | undefined> {
  const errors: AppError[] = [];
  // A Request would resolve a name that is `.` or `..`, so its URL is set as it is.
  const request = Object.defineProperty(new Request(ORIGIN), 'url', { value: ORIGIN + url });
  const response = await app.request(request, undefined, { onError: (error) => errors.push(error) });
  if (errors[0]) throw errors[0];
  if (response.status === 401 || response.status === 403) return undefined;
  if (mustBeComplete && response.headers.get('cache-control') === 'no-store') {
    throw new AppError('unavailable', 'Prometheus did not give the history');
  }
  return new Uint8Array(await response.arrayBuffer());
}
