import { createRequire } from 'node:module';

/** The path of a file that the build puts into dist/assets. package.json's `imports` finds it, bundled or not. */
export function assetPath(name: string): string {
  return createRequire(import.meta.url).resolve(`#assets/${name}`);
}
