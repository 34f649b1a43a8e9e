// The ceiling: node:http sending a recorded answer, and doing nothing else.
import { createServer } from 'node:http';

const { port, headers, body } = JSON.parse(process.argv[2]);
createServer((_, response) => response.writeHead(200, headers).end(body)).listen(port, '127.0.0.1');
