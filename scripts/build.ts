import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, type Plugin, transform } from 'esbuild';

/** `import text from './page.css?raw'` gives a page's style or script as text, as it does under Vitest, but minified. */
const rawImports: Plugin = {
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

// A bundle starts in a third of the time that its 900 source files take to load, and holds far less memory.
rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: ['src/main.ts'],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  // V8 parses all of a script's text at the start, and keeps it for as long as it runs.
  minify: true,
  // Read by src/lib/stack-trace.ts, and only after an error.
  sourcemap: 'external',
  sourcesContent: false,
  external: ['@resvg/resvg-js'],
  alias: { anafanafo: './src/lib/text-width.ts' },
  plugins: [rawImports],
  banner: { js: "import{createRequire as requireFrom}from'node:module';const require=requireFrom(import.meta.url);" },
  logLevel: 'warning',
});

writeFileSync('dist/promshield.js', "#!/usr/bin/env node\nimport './main.js';\n");
chmodSync('dist/promshield.js', 0o755);
