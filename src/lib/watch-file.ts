import { statSync } from 'node:fs';

const INTERVAL = 250;

function fingerprint(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    // A pipe can be read only once.
    return stats.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}` : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Calls back once the file has changed and then stood still, so that a save in progress is not read. Polling follows
 * a ConfigMap's symlink swap, an editor's rename and a network mount alike, where inotify misses one or the other.
 */
export function watchFile(path: string, onChange: () => void, isAboutToBeRead = false): () => void {
  let previous = fingerprint(path);
  // A file that was read earlier may have changed since.
  let reported = isAboutToBeRead ? previous : undefined;
  const timer = setInterval(() => {
    const current = fingerprint(path);
    if (current !== undefined && current === previous && current !== reported) {
      reported = current;
      onChange();
    }
    previous = current;
  }, INTERVAL).unref();
  return () => clearInterval(timer);
}

/** Watches the files that are added to it, each from the moment before it is read. */
export class WatchedFiles {
  onChange = (): void => {};
  private readonly stops = new Map<string, () => void>();

  add(path: string): void {
    if (!this.stops.has(path))
      this.stops.set(
        path,
        watchFile(path, () => this.onChange(), true),
      );
  }

  clear(): void {
    for (const stop of this.stops.values()) stop();
    this.stops.clear();
  }
}
