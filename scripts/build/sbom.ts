import type { Package } from './packages.ts';

function component({ name, version, licence }: Package): object {
  const purl = `pkg:npm/${name.replace('@', '%40')}@${encodeURIComponent(version)}`;
  return { type: 'library', 'bom-ref': purl, name, version, purl, licenses: licence ? [{ expression: licence }] : [] };
}

/**
 * A CycloneDX document, for scanners, which cannot see into a bundle. `npm sbom` describes node_modules instead, and
 * a bundler's plugin would miss the icons and the font.
 */
export function softwareBillOfMaterials(product: Package, packages: Package[]): string {
  const document = {
    bomFormat: 'CycloneDX',
    specVersion: '1.6',
    version: 1,
    // promshield is not on npm, so a package URL would name someone else's package.
    metadata: { component: { type: 'application', name: product.name, version: product.version } },
    components: packages.map(component),
  };
  return `${JSON.stringify(document, null, 2)}\n`;
}
