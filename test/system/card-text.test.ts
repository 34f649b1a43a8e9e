import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchBrowser } from '../../scripts/lib/browser.ts';
import { renderCard } from '../../src/cards/render/card.ts';
import { summaryOf } from '../support/pictures.ts';

const PARTS = [
  'Kubernetes ',
  'WM',
  'illi',
  '1,234.5',
  '%',
  ' ',
  'Температура ',
  'وقت التشغيل ',
  'שימוש ',
  '集群',
  '🎉',
];

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

/** Runs in the page. The texts that come within four pixels of their tile's sides. */
function overflowingTexts() {
  return [...document.querySelectorAll('g[clip-path]')].flatMap((tile) => {
    const frame = tile.querySelector('rect').getBoundingClientRect();
    const isOutside = ({ left, right }) => left < frame.left + 4 || right > frame.right - 4;
    const texts = [...tile.querySelectorAll('text')].filter(({ textContent }) => textContent !== '');
    return texts.filter((text) => isOutside(text.getBoundingClientRect())).map(({ textContent }) => textContent);
  });
}

test('as Chromium draws it, no text leaves its tile', async () => {
  const text = fc.array(fc.constantFrom(...PARTS), { minLength: 1, maxLength: 10 }).map((parts) => parts.join(''));
  const tile = fc.record({
    data: fc.record({ label: text, message: text, color: fc.constant('orange') }),
    isGraded: fc.boolean(),
    trend: fc.constantFrom(undefined, summaryOf([1, 3, 2])),
  });
  const tiles = fc.sample(tile, 480);
  const page = await browser.newPage();
  await page.setContent(renderCard({ tiles, omitted: 0 }, { name: 'c', theme: 'light', isForPng: false }));
  expect(await page.locator('g[clip-path]').count()).toBe(480);
  expect(await page.evaluate(overflowingTexts)).toEqual([]);
});
