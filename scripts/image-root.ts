// Builds the image and puts its files into a folder, for a chroot or a virtual machine.
import { chmodSync, existsSync, readdirSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { buildImage } from './lib/image-build.ts';

const [name, ...rest] = process.argv.slice(2);
if (!name || name.startsWith('-') || rest.length > 0) {
  console.error('usage: npm run image:root -- DIR');
  process.exit(2);
}
// npm runs scripts in the project's root, wherever the command was typed.
const folder = resolve(process.env.INIT_CWD ?? '', name);
if (existsSync(folder) && !(statSync(folder).isDirectory() && readdirSync(folder).length === 0)) {
  console.error(`${folder} exists, and is not an empty folder`);
  process.exit(1);
}
buildImage(`--output=type=local,dest=${folder}`);
chmodSync(folder, 0o755);
console.log(`The image's files are in ${folder}`);
