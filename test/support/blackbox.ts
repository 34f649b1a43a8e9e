import { freePort, launch } from '../../scripts/lib/processes.ts';
import { writeConfig } from '../../scripts/lib/promshield.ts';
import { program } from './servers.ts';

/** A real blackbox_exporter on loopback. */
export async function startBlackbox(modules = { http: { prober: 'http', http: { preferred_ip_protocol: 'ip4' } } }) {
  const port = await freePort();
  const args = [`--config.file=${writeConfig({ modules })}`, `--web.listen-address=127.0.0.1:${port}`];
  const exporter = program('prometheus-blackbox-exporter', 'blackbox_exporter');
  return { ...(await launch(exporter, args, {}, `http://127.0.0.1:${port}/-/healthy`)), port };
}
