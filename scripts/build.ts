import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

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
  external: ['@resvg/resvg-js'],
  alias: { anafanafo: './src/lib/text-width.ts' },
  banner: { js: "import{createRequire as requireFrom}from'node:module';const require=requireFrom(import.meta.url);" },
  logLevel: 'warning',
});

writeFileSync('dist/promshield.js', "#!/usr/bin/env node\nimport './main.js';\n");
chmodSync('dist/promshield.js', 0o755);
