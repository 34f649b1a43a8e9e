import * as fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeEach, expect, test, vi } from 'vitest';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { Exporter } from '../../src/export/exporter.ts';
import { ExportFolder } from '../../src/export/folder.ts';

/** After `changesLeft` changes, a full disk takes no more bytes, and a killed process changes nothing at all. */
const fault = vi.hoisted(() => ({ kind: undefined, changesLeft: Infinity }));

vi.mock('node:fs', async (original) => {
  const real = await original();
  const faulty =
    (name) =>
    (...args) => {
      const isWrite = name === 'writeFileSync';
      if (fault.changesLeft-- > 0 || (fault.kind === 'full disk' && !isWrite)) return real[name](...args);
      if (isWrite && fault.changesLeft === -1) real[name](args[0], args[1].slice(0, args[1].length / 2), args[2]);
      throw new Error(fault.kind);
    };
  const names = ['writeFileSync', 'renameSync', 'rmSync', 'rmdirSync'];
  return { ...real, ...Object.fromEntries(names.map((name) => [name, faulty(name)])) };
});

const FILES = ['badges/a.svg', 'badges/b.svg', 'badges/b/one.svg', 'cards/c.svg', 'graphs/d.svg'];
const USERS_FILES = ['README.md', 'badges/mine.svg'];

let printed;
beforeEach(() => {
  printed = [];
  for (const method of ['log', 'error']) vi.spyOn(console, method).mockImplementation((line) => printed.push(line));
  return () => vi.restoreAllMocks();
});

async function exportTo(root, { files, value = 0, prune = false, kind, after = Infinity }) {
  Object.assign(fault, { kind, changesLeft: kind ? after : Infinity });
  try {
    const exporter = new Exporter(new ExportFolder(root));
    for (const file of files) await exporter.write(file, file, async () => Buffer.from(`${file} says ${value}`));
    exporter.finish(prune);
  } catch (error) {
    if (error.message !== kind) throw error;
  } finally {
    fault.changesLeft = Infinity;
  }
}

const filesIn = (root) =>
  fs
    .readdirSync(root, { recursive: true })
    .filter((file) => fs.statSync(join(root, file)).isFile() && file !== '.promshield-export')
    .sort();

test('wherever exports are stopped, a later --prune deletes what is withdrawn and nothing of the user', async () => {
  const run = fc.record({
    files: fc.shuffledSubarray(FILES),
    value: fc.nat(2),
    prune: fc.boolean(),
    kind: fc.constantFrom('signal', 'full disk', undefined),
    after: fc.nat(26),
  });
  const property = fc.asyncProperty(fc.array(run, { maxLength: 4 }), fc.subarray(FILES), async (runs, kept) => {
    const root = scratchFolder();
    fs.mkdirSync(join(root, 'badges'));
    for (const file of USERS_FILES) fs.writeFileSync(join(root, file), 'mine');
    for (const one of runs) await exportTo(root, one);
    await exportTo(root, { files: kept, prune: true });
    expect(filesIn(root)).toEqual([...kept, ...USERS_FILES].sort());
  });
  await fc.assert(property);
});

test('a withdrawn file that someone has changed stays, and is named', async () => {
  const root = scratchFolder();
  await exportTo(root, { files: FILES, kind: 'signal', after: 9 });
  fs.writeFileSync(join(root, FILES[0]), 'edited');
  await exportTo(root, { files: FILES.slice(1, 3) });
  fs.writeFileSync(join(root, FILES[1]), 'edited');
  await exportTo(root, { files: [FILES[4]], prune: true });
  expect(filesIn(root)).toEqual([FILES[0], FILES[1], FILES[4]]);
  for (const file of FILES.slice(0, 2))
    expect(printed.join('\n')).toContain(`${join(root, file)}, but --prune keeps it`);
});

test('a folder that is a link is written through and pruned alike, and the link stays', async () => {
  const [root, elsewhere] = [scratchFolder(), scratchFolder()];
  fs.symlinkSync(elsewhere, join(root, 'badges'));
  await exportTo(root, { files: FILES });
  expect(filesIn(elsewhere)).toEqual(['a.svg', 'b.svg', 'b/one.svg']);
  await exportTo(root, { files: ['cards/c.svg'], prune: true });
  expect(fs.readdirSync(elsewhere)).toEqual([]);
  expect(fs.readlinkSync(join(root, 'badges'))).toBe(elsewhere);
});

test('a name that GitHub Pages drops gets a warning until there is a .nojekyll', async () => {
  const root = scratchFolder();
  const files = ['badges/disk/_~ade0274f.svg'];
  await exportTo(root, { files });
  expect(printed.splice(0).join()).toContain('.nojekyll');
  fs.writeFileSync(join(root, '.nojekyll'), '');
  await exportTo(root, { files });
  expect(printed.join()).not.toContain('.nojekyll');
});
