import { type Format, makeBadge } from 'badge-maker';
import {
  clustersOf,
  hasOtherScript,
  isRightToLeft,
  keepSignsLeft,
  naturalWidth,
  needsNaturalWidth,
} from '../drawing/natural-width.ts';
import measure from '../drawing/text-width.ts';
import { escapeMarkup } from '../lib/text.ts';
import type { Style } from './style.ts';

type Side = 'label' | 'message';

/** How badge-maker sets the text of one side. */
interface Typography {
  font: string;
  letterSpacing: number;
  transform(text: string): string;
}

const SIDES: Side[] = ['label', 'message'];
/** XML forbids these, so they cannot occur in a badge's own text. */
const MARKERS: Record<Side, string> = { label: '\x01', message: '\x02' };
const FILLER = '.';
/** badge-maker draws text ten times too large, and scales it down. */
const TEXT_SCALE = 10;

function typographyOf(style: Style, side: Side): Typography {
  const unchanged = (text: string): string => text;
  if (style === 'for-the-badge') {
    const font = side === 'label' ? '10px Verdana' : 'bold 10px Verdana';
    return { font, letterSpacing: 1.25, transform: (text) => text.toUpperCase() };
  }
  if (style !== 'social') return { font: '11px Verdana', letterSpacing: 0, transform: unchanged };
  // Georgian has capitals for all-caps text only.
  const capitalize = (text: string): string => text.replace(/^\P{Script=Georgian}/u, (first) => first.toUpperCase());
  return { font: 'bold 11px Helvetica', letterSpacing: 0, transform: side === 'label' ? capitalize : unchanged };
}

/** One side's real text, and a placeholder that badge-maker measures to be as wide. */
interface Substitution {
  text: string;
  width: number;
  placeholder: string;
}

function substitutionFor(written: string, style: Style, side: Side): Substitution {
  const { font, letterSpacing, transform } = typographyOf(style, side);
  const text = transform(written.trim());
  const spacing = hasOtherScript(text) ? 0 : letterSpacing * clustersOf(text).length;
  const width = naturalWidth(text, font) + spacing;
  const fillerWidth = measure(FILLER, { font }) + letterSpacing;
  // The two markers have no width, but they do get letter spacing.
  const fillers = FILLER.repeat(Math.max(0, Math.round((width - 2 * letterSpacing) / fillerWidth)));
  return { text, width, placeholder: MARKERS[side] + fillers + MARKERS[side] };
}

function substitute(svg: string, { text, width, placeholder }: Substitution): string {
  const isReversed = isRightToLeft(text);
  const drawn = escapeMarkup(isReversed ? keepSignsLeft(text) : text);
  // textLength spaces letters out to fill a width, which would break the joins between them.
  const length = hasOtherScript(text) ? '' : ` textLength="${Math.round(TEXT_SCALE * width)}"`;
  const direction = isReversed ? ' direction="rtl"' : '';
  const withText = svg.replace(/<text ([^>]*)>([^<]*)/g, (element, attributes: string, content: string) => {
    if (content !== placeholder) return element;
    return `<text ${attributes.replace(/ textLength="[^"]*"/, length)}${direction}>${drawn}`;
  });
  // What remains is in the title and the aria-label.
  return withText.replaceAll(placeholder, () => escapeMarkup(text));
}

/**
 * badge-maker's `makeBadge`, for text in any script. badge-maker takes each character that it has no width for to be as
 * wide as an "m", and stretches the text to match. So such text is laid out as a placeholder, and put in afterwards.
 */
export function makeBadgeInAnyScript(format: Format & Record<Side, string> & { style: Style }): string {
  const sides = SIDES.filter((side) => needsNaturalWidth(format[side]));
  if (sides.length === 0) return makeBadge(format);
  const withPlaceholders = { ...format };
  const substitutions: Substitution[] = [];
  for (const side of sides) {
    const substitution = substitutionFor(format[side], format.style, side);
    withPlaceholders[side] = substitution.placeholder;
    substitutions.push(substitution);
  }
  return substitutions.reduce(substitute, makeBadge(withPlaceholders));
}
