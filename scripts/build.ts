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
  // V8 keeps a script's text for as long as it runs. Function names stay, for stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  // The first is native, and JSON.parse reads the second's tables faster than the JavaScript parser would.
  external: ['@resvg/resvg-js', 'anafanafo/data/*'],
  banner: { js: "import{createRequire as requireFrom}from'node:module';const require=requireFrom(import.meta.url);" },
  logLevel: 'warning',
});

writeFileSync('dist/promshield.js', "#!/usr/bin/env node\nimport './main.js';\n");
chmodSync('dist/promshield.js', 0o755);
