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
export function watchFile(path: string, onChange: () => void): () => void {
  let previous = fingerprint(path);
  // Unknown at first, because the file may have changed since it was loaded.
  let reported: string | undefined;
  const timer = setInterval(() => {
    const current = fingerprint(path);
    if (current !== undefined && current === previous && current !== reported) {
      reported = current;
      onChange();
    }
    previous = current;
  }, INTERVAL);
  return () => clearInterval(timer);
}
