import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchBrowser } from '../../scripts/lib/browser.ts';
import { renderBadge } from '../../src/badges/render.ts';
import { STYLES } from '../../src/badges/style.ts';

// These need DejaVu Sans alone, which has Arabic, Hebrew, Armenian, Georgian and Lao.
const TEXTS = [
  'وقت التشغيل',
  'عدد الخوادم النشطة في الشبكة',
  'سسسس ششش',
  '۱۲ روز',
  'שימוש בשטח האחסון',
  'Աշխատանք',
  'ອຸນຫະພູມ',
];
const MOST_ROOM_TO_SPARE = { share: 0.3, pixels: 26 };

let browser;
let page;
beforeAll(async () => {
  browser = await launchBrowser();
  page = await browser.newPage();
});
afterAll(() => browser.close());

/** The width of the box behind one side's text, and the room that is left on either side of the text. */
async function layoutOf(svg, side) {
  await page.setContent(svg);
  return page.evaluate((side) => {
    const texts = [...document.querySelectorAll('text')];
    const text = texts.at(side === 'label' ? 0 : -1).getBoundingClientRect();
    const middle = (text.left + text.right) / 2;
    const [box] = [...document.querySelectorAll('g > rect')]
      .map((rectangle) => rectangle.getBoundingClientRect())
      .filter(({ left, right }) => left < middle && right > middle);
    return { width: box.width, before: text.left - box.left, after: box.right - text.right };
  }, side);
}

describe.each(STYLES)('in the %s style', (style) => {
  describe.each(['label', 'message'])('the %s', (side) => {
    test.each(TEXTS)('%s has a box that fits it', async (text) => {
      const svg = renderBadge({ label: 'a', message: 'b', [side]: text }, { style, scale: 1 });
      const { width, before, after } = await layoutOf(svg, side);
      expect(Math.min(before, after)).toBeGreaterThan(2);
      expect(before + after).toBeLessThan(MOST_ROOM_TO_SPARE.pixels + MOST_ROOM_TO_SPARE.share * width);
    });
  });
});

test('a minus sign stays to the left of its number in right-to-left text', async () => {
  await page.setContent(renderBadge({ label: '', message: '-5 מעלות' }, { scale: 1 }));
  const leftOf = (character) =>
    page.$eval('text', (text, wanted) => text.getExtentOfChar(text.textContent.indexOf(wanted)).x, character);
  expect(await leftOf('-')).toBeLessThan(await leftOf('5'));
});
