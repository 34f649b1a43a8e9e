// Rewrites src/drawing/script-widths.json. Takes minutes, and needs Chromium and Debian's fonts-dejavu-core and fonts-noto-core.
import { writeFileSync } from 'node:fs';
import { launchBrowser } from './lib/browser.ts';

interface Block {
  /** As in the name of its Noto Sans font. */
  script: string;
  first: number;
  last: number;
  /** In a script whose letters join, the stroke that joins to any of them. */
  joiner?: string;
  /** The mark that fuses two consonants. */
  virama?: string;
}

const INDIC = ['Devanagari', 'Bengali', 'Gurmukhi', 'Gujarati', 'Oriya', 'Tamil', 'Telugu', 'Kannada', 'Malayalam'];
/** Where ka, ta, na, ma, ra and sa are in each Indic block. */
const COMMON_CONSONANTS = [0x15, 0x24, 0x28, 0x2e, 0x30, 0x38];
const BLOCKS: Block[] = [
  { script: 'Armenian', first: 0x530, last: 0x58f },
  { script: 'Hebrew', first: 0x590, last: 0x5ff },
  { script: 'Arabic', first: 0x600, last: 0x6ff, joiner: '\u0640' },
  { script: 'Syriac', first: 0x700, last: 0x74f, joiner: '\u0640' },
  { script: 'Thaana', first: 0x780, last: 0x7bf },
  { script: 'NKo', first: 0x7c0, last: 0x7ff, joiner: '\u07fa' },
  ...INDIC.map((script, index) => {
    const first = 0x900 + 0x80 * index;
    return { script, first, last: first + 0x7f, virama: String.fromCodePoint(first + 0x4d) };
  }),
  { script: 'Sinhala', first: 0xd80, last: 0xdff },
  { script: 'Thai', first: 0xe00, last: 0xe5f },
  { script: 'Lao', first: 0xe80, last: 0xedf },
  { script: 'Tibetan', first: 0xf00, last: 0xfbf },
  { script: 'Myanmar', first: 0x1000, last: 0x109f, virama: '\u1039' },
  { script: 'Georgian', first: 0x10d0, last: 0x10ff },
  { script: 'Ethiopic', first: 0x1200, last: 0x137f },
  { script: 'Khmer', first: 0x1780, last: 0x17ef, virama: '\u17d2' },
];

const browser = await launchBrowser();
const page = await browser.newPage();

/** The text's width in hundredths of an em. */
function widthIn(font: string, text: string, weight = 'normal'): Promise<number> {
  return page.evaluate<number>(`{
    globalThis.context ??= new OffscreenCanvas(1, 1).getContext('2d');
    context.font = ${JSON.stringify(`${weight} 100px ${font}`)};
    context.measureText(${JSON.stringify(text)}).width;
  }`);
}

/** The most that a character adds between any of `befores` and `after`, in any of the fonts. */
async function advance(fonts: string[], befores: string[], character: string, after = ''): Promise<number> {
  if (/\p{Cn}/u.test(character)) return 0;
  const advances: number[] = [];
  for (const font of fonts) {
    for (const before of befores) {
      advances.push((await widthIn(font, before + character + after)) - (await widthIn(font, before + after)));
    }
  }
  return Math.round(Math.max(...advances));
}

async function boldFactor(fonts: string[], text: string): Promise<number> {
  const factors: number[] = [];
  for (const font of fonts) factors.push((await widthIn(font, text, 'bold')) / (await widthIn(font, text)));
  return Number(Math.max(...factors).toFixed(2));
}

async function measureBlock({ script, first, last, joiner, virama }: Block): Promise<object> {
  const fonts = [`"DejaVu Sans", "Noto Sans ${script}"`, `"Noto Sans ${script}"`];
  const characters = Array.from({ length: last - first + 1 }, (_, index) => String.fromCodePoint(first + index));
  const letters = characters.filter((character) => /[\p{Lo}\p{Ll}]/u.test(character));
  // Alone, a mark would be drawn on a dotted circle. These letters carry it instead.
  const carriers = INDIC.includes(script)
    ? COMMON_CONSONANTS.map((offset) => String.fromCodePoint(first + offset))
    : letters.slice(0, 4);
  const beforesOf = (character: string): string[] => {
    if (/\p{M}/u.test(character)) return carriers;
    return joiner ? ['', joiner] : [''];
  };
  async function row(measure: (character: string) => Promise<number>): Promise<string> {
    const widths: number[] = [];
    for (const character of characters) widths.push(await measure(character));
    return widths.join(' ');
  }

  const halfForms = carriers.map((carrier) => carrier + virama);
  return {
    script,
    first,
    bold: await boldFactor(fonts, letters.slice(2, 40).join('')),
    widths: await row((character) => advance(fonts, beforesOf(character), character)),
    beforeLetter: joiner && (await row((character) => advance(fonts, beforesOf(character), character, joiner))),
    virama,
    afterVirama: virama && (await row((character) => advance(fonts, halfForms, character))),
  };
}

const blocks: object[] = [];
for (const block of BLOCKS) blocks.push(await measureBlock(block));
await browser.close();
writeFileSync('src/drawing/script-widths.json', `${JSON.stringify(blocks, null, 2)}\n`);
