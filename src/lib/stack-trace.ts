// Points a stack trace of the minified bundle at src. Node's --enable-source-maps holds every map in memory from the
// start, and the libraries decode a whole map at once. This reads a map only for an error, and keeps nothing of it.
import { readFileSync } from 'node:fs';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const FRAME = /(file:\/\/\S+?\.js):(\d+):(\d+)/g;

interface SourceMap {
  sources: string[];
  mappings: string;
}

/** The signed numbers of one segment, in base64 VLQ. */
function decodeSegment(segment: string): number[] {
  const numbers: number[] = [];
  let value = 0;
  let shift = 0;
  for (const character of segment) {
    const digit = BASE64.indexOf(character);
    value += (digit & 31) << shift;
    shift += 5;
    if (digit & 32) continue;
    numbers.push(value & 1 ? -(value >> 1) : value >> 1);
    value = 0;
    shift = 0;
  }
  return numbers;
}

/** The source position of the last segment that starts at or before the given one. Lines and columns count from 1. */
function originalPosition({ sources, mappings }: SourceMap, line: number, column: number): string | undefined {
  const at = { line: 1, column: 1, source: 0, sourceLine: 1, sourceColumn: 1 };
  let found: string | undefined;
  for (const [segment] of mappings.matchAll(/;|[^;,]+/g)) {
    if (segment === ';') {
      at.line++;
      at.column = 1;
      continue;
    }
    const [columns = 0, source = 0, sourceLines = 0, sourceColumns = 0] = decodeSegment(segment);
    at.column += columns;
    if (at.line > line || (at.line === line && at.column > column)) break;
    at.source += source;
    at.sourceLine += sourceLines;
    at.sourceColumn += sourceColumns;
    if (at.line === line) found = `${sources[at.source]?.replace(/^\.\.\//, '')}:${at.sourceLine}:${at.sourceColumn}`;
  }
  return found;
}

function readSourceMap(url: string): SourceMap | undefined {
  try {
    return JSON.parse(readFileSync(new URL(`${url}.map`), 'utf8'));
  } catch {
    return undefined;
  }
}

/** The last trace and what it became, since a visitor may be able to repeat an error at will. */
let last = { stack: '', mapped: '' };

/** Frames whose file has no map beside it stay as they are. */
export function mapStackTrace(stack: string): string {
  if (stack === last.stack) return last.mapped;
  const mapped = stack.replace(FRAME, (frame, url: string, line: string, column: string) => {
    const map = readSourceMap(url);
    return (map && originalPosition(map, Number(line), Number(column))) ?? frame;
  });
  last = { stack, mapped };
  return mapped;
}
