import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';

/** Downloads packages and unpacks them into `root`, without installing them. */
export interface PackageFetcher {
  root: string;
  unpack(...packages: string[]): void;
  /** Only for a `suite`. With the machine's own sources, apt would leave out what is installed. */
  unpackWithDependencies(...packages: string[]): void;
}

/** DEBIAN_MIRROR, or else the Debian archive among this machine's own apt sources. */
function debianMirror(variables: NodeJS.ProcessEnv): string {
  if (variables.DEBIAN_MIRROR) return variables.DEBIAN_MIRROR;
  const listSources = (...filter: string[]): string[] =>
    execFileSync('apt-get', ['indextargets', '--format', '$(REPO_URI)', ...filter], { env: variables, stdio: 'pipe' })
      .toString()
      .split('\n');
  // A source's label is known only after an `apt-get update`. Before one, its address has to tell.
  const mirror =
    listSources('Label: Debian').find(Boolean) ??
    listSources('--no-release-info').find((address) => /debian.*\/debian\/$/.test(address));
  if (!mirror) throw new Error('apt has no Debian source here; set DEBIAN_MIRROR to the address of a Debian mirror');
  return mirror;
}

/**
 * Runs apt with package lists of its own under `work`, so it needs neither root nor an earlier `apt-get update`.
 * The packages come from the machine's own sources, or from another Debian `suite`.
 */
export function packageFetcher(work: string, variables: NodeJS.ProcessEnv, suite?: string): PackageFetcher {
  for (const folder of ['lists/partial', 'cache/archives/partial', 'empty']) {
    mkdirSync(join(work, folder), { recursive: true });
  }
  const options = [
    `Dir::State::Lists=${work}/lists`,
    `Dir::Cache=${work}/cache`,
    'Debug::NoLocking=true',
    'APT::Sandbox::User=root',
  ];
  if (suite) {
    writeFileSync(join(work, 'sources.list'), `deb [signed-by=${KEYRING}] ${debianMirror(variables)} ${suite} main\n`);
    options.push(
      `Dir::Etc::SourceList=${work}/sources.list`,
      `Dir::Etc::SourceParts=${work}/empty`,
      'Dir::State::Status=/dev/null',
      'Acquire::Languages=none',
    );
  }

  function run(program: string, ...args: string[]): void {
    execFileSync(program, args, { cwd: work, env: variables, stdio: 'pipe' });
  }
  function apt(...args: string[]): void {
    run('apt-get', ...options.flatMap((option) => ['-o', option]), ...args);
  }

  try {
    apt('update');
  } catch (error) {
    // Among the machine's own sources, a broken third-party one fails the update although Debian's lists arrived.
    if (suite) throw error;
  }
  return {
    root: join(work, 'root'),
    unpack(...packages) {
      apt('download', ...packages);
      for (const name of packages) {
        const archive = readdirSync(work).find((file) => file.startsWith(`${name}_`));
        if (!archive) throw new Error(`apt did not download ${name}`);
        run('dpkg-deb', '-x', archive, 'root');
      }
    },
    unpackWithDependencies(...packages) {
      apt('install', '--yes', '--download-only', '--no-install-recommends', ...packages);
      const archives = readdirSync(join(work, 'cache/archives')).filter((file) => file.endsWith('.deb'));
      for (const archive of archives) run('dpkg-deb', '-x', join('cache/archives', archive), 'root');
    },
  };
}
