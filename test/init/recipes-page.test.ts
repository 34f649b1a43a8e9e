import { expect, test } from 'vitest';
import { ALERTS, exporterRecipes, PROMETHEUS_RECIPES } from '../../src/init/catalogue.ts';
import { sectionsText } from '../../src/init/config-text.ts';
import { BY_INSTANCE, SPECIAL_MACHINES } from '../../src/init/machines.ts';
import { diagnosticsOf } from '../support/config.ts';

const recipesFor = (machines) => [...exporterRecipes(machines), ALERTS, ...PROMETHEUS_RECIPES];

function recipesPage() {
  const recipes = recipesFor(BY_INSTANCE);
  const usual = recipes.map((recipe) => ({ recipe, variant: recipe.variants.find(({ when }) => !when) }));
  const rows = usual
    .filter(({ recipe }) => recipe.variants.length > 1)
    .map(({ recipe, variant }) => {
      const others = new Set(recipe.variants.filter((other) => other !== variant).map(({ source }) => source));
      return `- \`${recipe.name}\`: ${[...others].join('; ')}`;
    });
  return `# Recipes

<!-- Made from src/init/catalogue.ts by: npx vitest run test/init -u -->

[\`promshield init\`](commands.md#init) tries these on your Prometheus, and writes those that give data. To do it by
hand, paste this whole config, set \`PROMETHEUS_URL\`, and run \`promshield check --live\`. Remove what has no data, from
\`badges\` and from the card's \`items\`.

\`disk\` is a family: one entry that gives a badge for each value of a label, here for each host name.

\`\`\`yaml
${sectionsText(usual)}\`\`\`

## Other set-ups

The \`max by\` in a query counts a machine once, though two jobs or two replicas of Prometheus scrape it. \`init\` goes by
\`node\` where \`instance\` does not tell machines apart, and by host name where one machine has two addresses. It also
has queries for these sources:

${rows.join('\n')}

node_exporter in a container sees the host's network cards only with \`network_mode: host\`, and the host's name only
with \`uts: host\`. Without them, \`network\` is the container's own traffic, and \`disk\` goes by the container's name.
`;
}

test('docs/recipes.md is current', async () => {
  await expect(recipesPage()).toMatchFileSnapshot('../../docs/recipes.md');
});

test('every variant passes check --strict, whatever names a machine', async () => {
  for (const recipe of [BY_INSTANCE, ...SPECIAL_MACHINES].flatMap(recipesFor)) {
    for (const variant of recipe.variants) {
      expect(await diagnosticsOf(sectionsText([{ recipe, variant }])), variant.query).toEqual([]);
    }
  }
});
