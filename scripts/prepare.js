// Builds the package when npm installs or packs it. Plain JavaScript, because no tool may be installed yet.
import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';

function npm(...args) {
  // Under `npm install --global`, the environment would make these commands global too.
  const command = [process.env.npm_execpath, ...args, '--global=false', '--location=project', '--dry-run=false'];
  const { status } = spawnSync(process.execPath, command, { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * For `npm install --global GIT_URL`, npm links the global package to a temporary clone, reports success, and deletes
 * the clone: https://github.com/npm/cli/issues/6984. It sets this variable while it prepares such a clone.
 */
function isLinkedToTemporaryClone() {
  const lib = process.platform === 'win32' ? '' : 'lib';
  const installed = join(process.env.npm_config_global_prefix ?? '', lib, 'node_modules/promshield');
  return '_PACOTE_NO_PREPARE_' in process.env && existsSync(installed) && realpathSync(installed) === realpathSync('.');
}

if (isLinkedToTemporaryClone()) {
  console.error('npm cannot install promshield globally straight from a git URL. Pack it first:');
  console.error('  npm install --global "$(npm pack --silent GIT_URL)"');
  process.exit(1);
}

// `npm install --global .` links the folder as it is, and installs nothing into it.
const hasBuildTools = existsSync('node_modules/tsx');
const QUIETLY = ['--ignore-scripts', '--no-audit', '--no-fund'];

if (!hasBuildTools) npm('ci', '--include=dev', ...QUIETLY);
npm('run', '--silent', 'build');
if (!hasBuildTools) npm('prune', '--omit=dev', '--no-save', ...QUIETLY);
