import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Plugin, transform } from 'esbuild';

/** `import text from './page.css?raw'` gives a page's style or script as text, as it does under Vitest, but minified. */
export const rawImports: Plugin = {
  name: 'raw',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.slice(0, -4)),
      suffix: '?raw',
    }));
    onLoad({ filter: /\.(css|js)$/ }, async ({ path, suffix }) => {
      if (suffix !== '?raw') return undefined;
      const loader = path.endsWith('.css') ? 'css' : 'js';
      const { code } = await transform(readFileSync(path, 'utf8'), { loader, minify: true });
      return { contents: code, loader: 'text' };
    });
  },
};
