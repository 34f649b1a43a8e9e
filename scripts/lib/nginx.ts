import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onPath } from './get-prometheus.ts';
import { launch, type Running, scratchFolder } from './processes.ts';

/** Debian puts it where only root's PATH looks. */
const IN_SBIN = '/usr/sbin/nginx';
const TEMP_FOLDERS = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];

export function findNginx(): string | undefined {
  return onPath('nginx') ?? (existsSync(IN_SBIN) ? IN_SBIN : undefined);
}

/** Runs one `server { … }` section in a single process, until `readyUrl` answers. */
export function startNginx(
  site: string,
  readyUrl: string,
  [program = findNginx() ?? 'nginx', ...args]: string[] = [],
): Promise<Running> {
  const folder = scratchFolder();
  const temps = TEMP_FOLDERS.map((name) => `${name}_temp_path ${name};`).join(' ');
  const config = `daemon off; master_process off; pid pid; events {} http { access_log off; ${temps} ${site} }`;
  writeFileSync(join(folder, 'nginx.conf'), config);
  return launch(program, [...args, '-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], {}, readyUrl);
}
