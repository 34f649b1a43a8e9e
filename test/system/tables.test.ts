import { beforeAll, expect, test } from 'vitest';
import { launchBrowser } from '../../scripts/lib/browser.ts';
import { groupBy } from '../../src/lib/group-by.ts';
import { HARD_TABLES } from '../support/tables.ts';

let page;
beforeAll(async () => {
  const browser = await launchBrowser();
  page = await browser.newPage();
  return () => browser.close();
});

function measureTexts() {
  const groups = [...document.querySelectorAll('g')];
  return [...document.querySelectorAll('text')].map((text) => ({
    ...text.getBoundingClientRect().toJSON(),
    text: text.textContent,
    row: groups.indexOf(text.parentElement),
  }));
}

/** A text's box has about two pixels above and below its letters. */
const overlap = (one, other) =>
  one.left < other.right && other.left < one.right && one.top + 3 < other.bottom && other.top + 3 < one.bottom;

test.each(HARD_TABLES)(
  'in a table of %s, no text overlaps, and no two names read the same',
  async (_, svg, rowCount) => {
    await page.setContent(`<body style="margin:0">${svg}`);
    const texts = await page.evaluate(measureTexts);
    const { width } = await page.locator('svg').boundingBox();
    const clashes = texts.flatMap((one, index) =>
      texts.slice(0, index).flatMap((other) => (overlap(one, other) ? `${one.text} | ${other.text}` : [])),
    );
    expect(clashes).toEqual([]);
    expect(texts.filter(({ left, right }) => left < 0 || right > width)).toEqual([]);

    const firstColumn = texts.filter(({ left, text }) => left < 30 && text !== 'Machines');
    const names = [...groupBy(firstColumn, ({ row }) => row).values()].map((lines) =>
      lines.map(({ text }) => text).join(''),
    );
    expect(new Set(names).size).toBe(rowCount);
  },
);
