import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { getDeployTool } from '../../scripts/lib/get-deploy-tools.ts';
import { freePort, LOOPBACK, launch, scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { containerOf, helm, renderChart } from '../support/kubernetes.ts';
import { certificate, program } from '../support/servers.ts';

const WORKFLOW = readFileSync('.github/workflows/ci.yaml', 'utf8');
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

function scriptOf(name) {
  const steps = Object.values(parse(WORKFLOW).jobs).flatMap((job) => job.steps);
  return steps.find((step) => step.name === name).run;
}

/** As a runner does it. */
function runStep(script, variables) {
  const PATH = dirname(getDeployTool('helm')) + delimiter + process.env.PATH;
  return spawnSync('bash', ['-eo', 'pipefail', '-c', script], { env: { PATH, ...variables }, encoding: 'utf8' });
}

function actionlint(text) {
  const flags = [`-shellcheck=${program('shellcheck')}`, '-'];
  return spawnSync(getDeployTool('actionlint'), flags, { input: text, encoding: 'utf8' });
}

test('actionlint accepts the workflow, and would find an unquoted variable in it', () => {
  expect(actionlint(WORKFLOW)).toMatchObject({ status: 0, stdout: '' });
  expect(actionlint(WORKFLOW.replace('"$IMAGE"', '$IMAGE')).stdout).toContain('SC2086');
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

describe('publishing to a registry on loopback', () => {
  const { certFile, keyFile } = certificate();
  let registry;
  beforeAll(async () => {
    registry = `${LOOPBACK}:${await freePort()}`;
    const config = writeConfig({
      version: '0.1',
      storage: { filesystem: { rootdirectory: scratchFolder() } },
      http: { addr: registry, tls: { certificate: certFile, key: keyFile } },
    });
    await launch(program('docker-registry'), ['serve', config], {}, ({ output }) => output().includes('listening on'));
  });

  /** The variables of a new runner, whose buildah has an empty store and trusts the registry. */
  function runner(repository, VERSION) {
    const folder = scratchFolder();
    const storage = `[storage]\ndriver = "vfs"\ngraphroot = "${folder}/images"\nrunroot = "${folder}/run"`;
    return {
      HOME: folder,
      RUNNER_TEMP: folder,
      GITHUB_OUTPUT: join(folder, 'output'),
      GITHUB_SERVER_URL: 'https://git.example.org',
      GITHUB_REPOSITORY: 'Lab/Promshield',
      CONTAINERS_STORAGE_CONF: writeConfig(storage, join(folder, 'storage.conf')),
      SSL_CERT_FILE: certFile,
      IMAGE: `${registry}/${repository}`,
      VERSION,
    };
  }

  /** Runs the step, and gives the digest that it hands on to be signed. */
  function publish(step, variables) {
    const { status, stdout, stderr } = runStep(scriptOf(step), variables);
    expect(status, stdout + stderr).toBe(0);
    return /^digest=(sha256:[0-9a-f]{64})\n$/.exec(readFileSync(variables.GITHUB_OUTPUT, 'utf8'))[1];
  }

  function fromRegistry(path) {
    const types = ['list.v2', 'v2'].map((type) => `application/vnd.docker.distribution.manifest.${type}+json`);
    const flags = ['--silent', '--fail', '--cacert', certFile, '--header', `Accept: ${types.join()}`];
    return JSON.parse(execFileSync(program('curl'), [...flags, `https://${registry}/v2/${path}`]));
  }

  /** Saves an image of one file, as `docker save` would, and gives its id. */
  function saveImage(architecture, variables) {
    const script = `
      container=$(buildah from scratch)
      buildah copy --quiet "$container" LICENSE /
      buildah config --arch ${architecture} "$container"
      buildah commit --quiet --format docker "$container" "docker-archive:$RUNNER_TEMP/tested/image-${architecture}.tar:promshield"
      tar --extract --to-stdout --file "$RUNNER_TEMP/tested/image-${architecture}.tar" manifest.json`;
    const { status, stdout, stderr } = runStep(script, variables);
    expect(status, stderr).toBe(0);
    return `sha256:${/"Config":"([0-9a-f]{64})/.exec(stdout)[1]}`;
  }

  test.each([
    ['1.2.3', ['1.2', '1.2.3', 'latest']],
    ['1.3.0-rc.1', ['1.3.0-rc.1']],
  ])('version %s has the tags %j, and the very images that were saved', (version, tags) => {
    const repository = `lab/${version}`;
    const variables = runner(repository, version);
    mkdirSync(join(variables.RUNNER_TEMP, 'tested'));
    const saved = ['amd64', 'arm64'].map((architecture) => [architecture, saveImage(architecture, variables)]);
    const list = fromRegistry(`${repository}/manifests/${publish('Publish the tested images', variables)}`);
    const idOf = (digest) => fromRegistry(`${repository}/manifests/${digest}`).config.digest;
    expect(list.manifests.map(({ platform, digest }) => [platform.architecture, idOf(digest)])).toEqual(saved);
    expect(fromRegistry(`${repository}/tags/list`).tags.sort()).toEqual(tags);
    for (const tag of tags) expect(fromRegistry(`${repository}/manifests/${tag}`)).toEqual(list);
  });

  test('the chart runs the published image, and has its source and README', () => {
    const variables = runner('lab/promshield', '1.2.3');
    const digest = publish('Publish the chart', variables);
    const folder = scratchFolder();
    const address = `oci://${variables.IMAGE}/charts/promshield@${digest}`;
    helm('pull', address, `--ca-file=${certFile}`, '--untar', `--untardir=${folder}`);
    const chart = join(folder, 'promshield');
    expect(containerOf(renderChart({}, { chart })).image).toBe(`${variables.IMAGE}:1.2.3`);
    expect(parse(helm('show', 'chart', chart)).sources).toEqual(['https://git.example.org/Lab/Promshield']);
    expect(helm('show', 'readme', chart)).toContain('# promshield');
  });
});
