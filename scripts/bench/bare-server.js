// node:http sending a recorded answer, and doing nothing else.
import { isAscii } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const { port, headers, bodyFile } = JSON.parse(process.argv[2]);
const bytes = readFileSync(bodyFile);
// Short text goes out fastest as a string, in one piece with the headers.
const body = bytes.length <= 16 * 1024 && isAscii(bytes) ? bytes.toString() : bytes;
createServer((_, response) => response.writeHead(200, headers).end(body)).listen(port, '127.0.0.1');
