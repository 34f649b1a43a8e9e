import type { IncomingMessage } from 'node:http';
import { pipeline, type Readable } from 'node:stream';
import { quietTurn } from '../lib/quiet-turn.ts';
import { shorten } from '../lib/text.ts';
import { malformed } from './backend-error.ts';

/** Left alone, Node reads 2 MiB of each reply in one turn of the event loop, while badges and probes wait. */
const BYTES_A_TURN = 64 * 1024;

/** Compression is never asked for, since it costs both sides time, but some proxies and hosted backends use it anyway. */
async function decompressed(response: IncomingMessage, encoding: string): Promise<Readable> {
  const { createBrotliDecompress, createUnzip } = await import('node:zlib');
  const isZlib = ['gzip', 'x-gzip', 'deflate'].includes(encoding);
  if (!isZlib && encoding !== 'br')
    throw malformed(`it is compressed with ${shorten(encoding, 60)}; use gzip, or none`);
  // An error of either stream also ends the last one, where the reader meets it.
  return pipeline(response, isZlib ? createUnzip() : createBrotliDecompress(), () => {});
}

/**
 * Hands a reply's bytes to `onChunk` as they arrive, decompressed, so that the reader's limits count what it must hold.
 * The reading ends early if `onChunk` throws or returns "stop".
 */
export async function readBody(
  response: IncomingMessage,
  onChunk: (chunk: Buffer) => 'stop' | undefined,
): Promise<void> {
  const encoding = response.headers['content-encoding']?.toLowerCase() || 'identity';
  try {
    const body = encoding === 'identity' ? response : await decompressed(response, encoding);
    let sinceBreak = 0;
    for await (const chunk of body) {
      if (onChunk(chunk) === 'stop') break;
      sinceBreak += chunk.length;
      if (sinceBreak < BYTES_A_TURN) continue;
      sinceBreak = 0;
      await quietTurn();
    }
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    throw code.startsWith('Z_') || code.startsWith('ERR__ERROR_') ? malformed(`broken ${encoding}`) : error;
  } finally {
    // A reply that was read to its end leaves its connection open for the next query.
    if (!response.readableEnded) response.destroy();
  }
}
