import { chmodSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeConfig } from '../../scripts/lib/promshield.ts';
import { readConfigFile } from '../../src/config/file.ts';

const NOBODY = 65_534;

/** root may enter any folder. */
function withoutRoot(action) {
  if (process.geteuid() !== 0) return action();
  process.seteuid(NOBODY);
  try {
    return action();
  } finally {
    process.seteuid(0);
  }
}

test('a folder that cannot be entered gets a message about permissions', () => {
  const file = writeConfig({});
  chmodSync(dirname(file), 0o600);
  onTestFinished(() => chmodSync(dirname(file), 0o700));
  expect(() => withoutRoot(() => readConfigFile(file))).toThrow(
    `no permission to enter its folder; allow it with: chmod a+rx ${dirname(file)}`,
  );
});
