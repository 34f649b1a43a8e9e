import { expect, test } from 'vitest';
import { RECIPES } from '../../src/init/catalogue.ts';
import { planCard } from '../../src/init/pictures.ts';

const found = (name, members = [undefined]) => ({
  recipe: RECIPES.find((recipe) => recipe.name === name),
  previews: members.map((member) => ({ member })),
});

test('the card has at most 12 tiles and a full last row, however many disks there are', () => {
  const sizes = Array.from({ length: 15 }, (_, disks) => {
    const members = Array.from({ length: disks }, (_, index) => `host${index}`);
    const { items, columns } = planCard([found('disk', members), found('cpu')], false, false);
    expect([items[0], items.length % columns]).toEqual(['cpu', 0]);
    return items.length;
  });
  expect(sizes).toEqual([1, 2, 3, 4, 4, 6, 6, 8, 9, 9, 9, 12, 12, 12, 12]);
});
