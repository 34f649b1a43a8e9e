import { sum } from '../lib/numbers.ts';
import MEASURED from './script-widths.json' with { type: 'json' };
import measure from './text-width.ts';

/** Armenian, Hebrew and Arabic onwards: the alphabets that the width tables of the Latin fonts know nothing of. */
const OTHER_SCRIPT =
  /[\u0530-\u10ff\u1200-\u1cff\u2d00-\u2ddf\ua800-\uab2f\uabc0-\uabff\ufb13-\ufdff\ufe70-\ufefc\u{10800}-\u{11fff}\u{1e800}-\u{1eeff}]/u;
/** A quick test that spares Latin, Greek and Cyrillic text the slower ones. */
const BEYOND_CYRILLIC = /[\u0530-\uffff]/;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1eeff}]/u;
const PRESENTATION_FORMS = /[\ufb13-\ufdff\ufe70-\ufefc]+/g;
const DIRECTION_MARK = /[\u200e\u200f\u202a-\u202e\u2066-\u2069]/;
const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u;
/** A flag, or a character with its marks, skin tone, tags and joined emoji. Intl.Segmenter would cost megabytes. */
const CLUSTER = /\p{RI}{2}|.(?:[\p{M}\p{EMod}\u{e0020}-\u{e007f}]|\u200d\p{ExtPict})*/gsu;
const INVISIBLE = /[\p{Mn}\p{Me}\p{Cf}]/u;
/** Text that starts with a letter which joins to the one before it. A lone hamza does not. */
const JOINS_LETTER = /^\p{M}*(?!\u0621)[\u0620-\u07ff](?<=\p{L})/u;

/** In ems: Noto Color Emoji's width, and a guess for a letter of a script that was not measured. */
const EMOJI_WIDTH = 1.25;
const UNMEASURED_WIDTH = 0.8;

/** Widths are in hundredths of an em, one for each code point from `first`. scripts/script-widths.ts measures them. */
interface Script {
  first: number;
  /** How much wider bold letters are. */
  bold: number;
  widths: number[];
  beforeLetter?: number[];
  virama?: string;
  afterVirama?: number[];
}

let scripts: Script[] | undefined;

function scriptOf(code: number): Script | undefined {
  scripts ??= MEASURED.map((script) => ({
    ...script,
    widths: script.widths.split(' ').map(Number),
    beforeLetter: script.beforeLetter?.split(' ').map(Number),
    afterVirama: script.afterVirama?.split(' ').map(Number),
  }));
  return scripts.find(({ first, widths }) => code >= first && code < first + widths.length);
}

/** The width in ems of the character at `offset`, in the form that its neighbours give it. */
function letterWidth(text: string, offset: number, isBold: boolean): number {
  const code = text.codePointAt(offset) as number;
  const script = scriptOf(code);
  if (!script) return INVISIBLE.test(String.fromCodePoint(code)) ? 0 : UNMEASURED_WIDTH;
  let widths = script.widths;
  if (script.beforeLetter && JOINS_LETTER.test(text.slice(offset + 1, offset + 8))) widths = script.beforeLetter;
  if (script.afterVirama && text[offset - 1] === script.virama) widths = script.afterVirama;
  return ((widths[code - script.first] as number) / 100) * (isBold ? script.bold : 1);
}

/** Whether the text has letters that must keep their own spacing, such as Arabic, Hebrew, Indic or Thai ones. */
export function hasOtherScript(text: string): boolean {
  return OTHER_SCRIPT.test(text);
}

/** Whether `measure` alone would get the text's width wrong. */
export function needsNaturalWidth(text: string): boolean {
  if (!BEYOND_CYRILLIC.test(text)) return false;
  return OTHER_SCRIPT.test(text) || EMOJI.test(text) || DIRECTION_MARK.test(text);
}

/** Whether the first letter is written right to left, which is how browsers decide for `dir="auto"`. */
export function isRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT.test(text) && RIGHT_TO_LEFT.test(/\p{L}/u.exec(text)?.[0] ?? '');
}

/** For right-to-left text, where "-5" would otherwise be drawn as "5-". */
export function keepSignsLeft(text: string): string {
  return text.replace(/(?<=^|\s)[-+]\d/g, '\u200e$&');
}

/** The text as a reader would count its characters. */
export function clustersOf(text: string): string[] {
  return text.match(CLUSTER) ?? [];
}

/**
 * The width in pixels at which a browser draws the text, for a font that `measure` knows. The viewer's own fonts supply
 * other scripts and emoji, so for those it is an estimate.
 */
export function naturalWidth(text: string, font: string): number {
  if (!needsNaturalWidth(text)) return measure(text, { font });
  const size = Number(/\d+/.exec(font));
  const letters = text.replace(PRESENTATION_FORMS, (forms) => forms.normalize('NFKC'));
  const widthOf = (character: string, offset: number): number => {
    if (OTHER_SCRIPT.test(character)) return size * letterWidth(letters, offset, font.startsWith('bold'));
    return INVISIBLE.test(character) ? 0 : measure(character, { font });
  };
  const clusterWidths = Array.from(letters.matchAll(CLUSTER), ({ 0: cluster, index: start }) => {
    if (EMOJI.test(cluster)) return size * EMOJI_WIDTH;
    return sum(Array.from(cluster.matchAll(/./gsu), ({ 0: character, index }) => widthOf(character, start + index)));
  });
  return sum(clusterWidths);
}
