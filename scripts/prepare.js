// Builds the package when npm installs or packs it. Plain JavaScript, because no tool may be installed yet.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

function npm(...args) {
  // Under `npm install --global`, the environment would make these commands global too.
  const command = [process.env.npm_execpath, ...args, '--global=false', '--location=project', '--dry-run=false'];
  const { status } = spawnSync(process.execPath, command, { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

// `npm install --global .` links the folder as it is, and installs nothing into it.
const hasBuildTools = existsSync('node_modules/tsx');
const QUIETLY = ['--ignore-scripts', '--no-audit', '--no-fund'];

if (!hasBuildTools) npm('ci', '--include=dev', ...QUIETLY);
npm('run', '--silent', 'build');
if (!hasBuildTools) npm('prune', '--omit=dev', '--no-save', ...QUIETLY);
