import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { getKubernetesTool } from '../../scripts/lib/get-kubernetes-tools.ts';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { containerOf, renderChart } from '../support/kubernetes.ts';

const WORKFLOW = readFileSync('.github/workflows/ci.yaml', 'utf8');
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

function scriptOf(name) {
  const steps = Object.values(parse(WORKFLOW).jobs).flatMap((job) => job.steps);
  return steps.find((step) => step.name === name).run;
}

/** As a runner does it. */
function runStep(script, variables) {
  const PATH = dirname(getKubernetesTool('helm')) + delimiter + process.env.PATH;
  return spawnSync('bash', ['-eo', 'pipefail', '-c', script], { env: { PATH, ...variables }, encoding: 'utf8' });
}

test.each([
  ['an unknown key', 'timeout-minutes: 30', 'timeout: 30', /Unexpected value 'timeout'/],
  ['an unknown step', 'steps.chart.outputs', 'steps.helm.outputs', /helm/],
  ['an unknown job', 'needs: [checks, image]', 'needs: [check, image]', /check/],
  ['an unquoted variable', 'cp LICENSE "$RUNNER_TEMP/chart"', 'cp LICENSE $RUNNER_TEMP/chart', /SC2086/],
])('the linter finds %s', (_, right, wrong, message) => {
  const file = writeConfig(WORKFLOW.replace(right, wrong), join(scratchFolder(), 'ci.yaml'));
  const result = spawnSync('node', ['--import', 'tsx', 'scripts/lint-workflows.ts', file], { encoding: 'utf8' });
  expect(result).toMatchObject({ status: 1, stdout: expect.stringMatching(message) });
});

test('the step that asks the image for a badge passes against the command', async () => {
  const prometheus = await startPrometheus();
  const { url } = await startPromshield('.github/smoke-test/config.yaml', { PROMETHEUS_URL: prometheus.url });
  const script = scriptOf('Ask for a badge and a PNG').replace('http://127.0.0.1:8080', url);
  const { status, stdout, stderr } = runStep(script, { RUNNER_TEMP: scratchFolder() });
  expect(status, stdout + stderr).toBe(0);
});

test("a release has the repository's name in lower case, and the package's version", () => {
  const GITHUB_OUTPUT = join(scratchFolder(), 'output');
  const variables = { GITHUB_OUTPUT, REGISTRY: 'registry.example.org', GITHUB_REPOSITORY: 'Lab/Promshield' };
  expect(runStep(scriptOf('Name the release'), { ...variables, GITHUB_REF_NAME: 'v999.0.0' }).status).toBe(1);
  expect(runStep(scriptOf('Name the release'), { ...variables, GITHUB_REF_NAME: `v${version}` }).status).toBe(0);
  expect(readFileSync(GITHUB_OUTPUT, 'utf8')).toBe(`version=${version}\nimage=registry.example.org/lab/promshield\n`);
});

test('the packaged chart runs the published image', () => {
  const RUNNER_TEMP = scratchFolder();
  const variables = { RUNNER_TEMP, IMAGE: 'registry.example.org/lab/promshield', VERSION: '1.2.3' };
  expect(runStep(scriptOf('Package the chart'), variables)).toMatchObject({ status: 0 });
  const objects = renderChart({}, { chart: join(RUNNER_TEMP, 'promshield-1.2.3.tgz') });
  expect(containerOf(objects).image).toBe('registry.example.org/lab/promshield:1.2.3');
});
