import { messageOf } from '../src/lib/errors.ts';
import { startStack } from './demo/stack.ts';
import { restartOnSave } from './demo/watch.ts';

// Leaving stops both servers and removes their data.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));

try {
  console.log('Starting Prometheus and promshield, and waiting for the first scrapes…');
  const stack = await startStack(8080);
  const { prometheus, promshield } = stack;
  const { url, healthUrl } = promshield;
  console.log(`
  Gallery       ${url}/
  Status page   ${url}/status
  A card        ${url}/cards/overview
  A badge       ${url}/badges/memory
  Shields JSON  ${url}/memory
  A graph       ${url}/graphs/cpu?theme=dark
  Own metrics   ${healthUrl}/metrics
  Prometheus    ${prometheus.url}/api/v1/query?query=up

Whatever is titled "sample" is made-up data; the rest is measured.
Save config.yaml.example and it reloads. Ctrl-C stops both servers.`);
  promshield.child.stdout?.pipe(process.stdout);
  const isWatching = process.argv.includes('--watch');
  if (isWatching) restartOnSave(stack);
  const servers = isWatching ? [prometheus] : [prometheus, promshield];
  const ended = await Promise.race(servers.map((server) => server.exited.then(() => server)));
  if (ended.child.exitCode) throw new Error(ended.output().slice(-2000));
  process.exit(0);
} catch (error) {
  console.error(messageOf(error));
  process.exit(1);
}
