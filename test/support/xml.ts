import fc from 'fast-check';
import { SaxesParser } from 'saxes';

/** The elements in order, each with its own text. Throws unless the document is well-formed. */
export function parseXml(xml) {
  const [elements, open] = [[], []];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    elements.push({ name, attributes, text: '' });
    open.push(elements.at(-1));
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', (text) => {
    if (open.length > 0) open.at(-1).text += text;
  });
  parser.write(xml).close();
  return elements;
}

export function textsOf(svg) {
  return parseXml(svg)
    .filter(({ name }) => name === 'text')
    .map(({ text }) => text);
}

/** What a badge says: "label: message". */
export function said(svg) {
  return parseXml(svg)[0].attributes['aria-label'];
}

const NASTY = [
  '<script>',
  '</text>',
  '"',
  "'",
  '&',
  '&amp;',
  ']]>',
  '\0',
  '\u0001',
  '\ud800',
  '\udfff',
  '\uffff',
  '$&',
  '$1',
  '\n',
  '😀',
  ' width="1"',
];
export const anyText = fc
  .array(fc.oneof(fc.constantFrom(...NASTY), fc.string({ unit: 'binary', maxLength: 4 })), { maxLength: 8 })
  .map((parts) => parts.join(''));
