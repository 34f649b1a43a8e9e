import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { ASSET_PACKAGES, writeAssets } from './build/assets.ts';
import { thirdPartyNotices } from './build/notices.ts';
import { readPackage, shippedPackages } from './build/packages.ts';
import { rawImports } from './build/raw-imports.ts';
import { softwareBillOfMaterials } from './build/sbom.ts';

/** Native code cannot be bundled. It is all that the command loads from node_modules. */
const EXTERNAL = ['@resvg/resvg-js'];

// A bundle starts in a third of the time that its 900 source files take to load, and holds far less memory.
rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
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
  // The package `debug` uses supports-color if it can find it, which would put a development dependency in the bundle.
  external: [...EXTERNAL, 'supports-color'],
  alias: { anafanafo: './src/drawing/text-width.ts' },
  plugins: [rawImports],
  banner: { js: "import{createRequire as requireFrom}from'node:module';const require=requireFrom(import.meta.url);" },
  metafile: true,
  logLevel: 'warning',
});

writeFileSync('dist/promshield.js', "#!/usr/bin/env node\nimport './main.js';\n");
chmodSync('dist/promshield.js', 0o755);
writeAssets('dist/assets');
const packages = shippedPackages(metafile, [...EXTERNAL, ...ASSET_PACKAGES]);
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', thirdPartyNotices(packages));
writeFileSync('dist/sbom.cdx.json', softwareBillOfMaterials(readPackage('.'), packages));
