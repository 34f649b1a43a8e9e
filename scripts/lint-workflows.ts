// Checks workflow files with GitHub's own validator, and their shell steps with ShellCheck.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { validate } from '@actions/languageservice';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { parse } from 'yaml';

interface Workflow {
  jobs: Record<string, { steps?: { name?: string; run?: string }[] }>;
}

async function workflowProblems(file: string, text: string): Promise<string[]> {
  const diagnostics = await validate(TextDocument.create(pathToFileURL(file).href, 'yaml', 1, text));
  return diagnostics.map(({ range, message }) => `${file}:${range.start.line + 1}: ${message}`);
}

function shellProblems(file: string, text: string): string[] {
  const steps = Object.values((parse(text) as Workflow).jobs).flatMap((job) => job.steps ?? []);
  return steps.flatMap(({ name, run }) => {
    if (run === undefined) return [];
    const { status, stdout, error } = spawnSync('shellcheck', ['--shell=bash', '-'], { input: run, encoding: 'utf8' });
    if (error) throw new Error('shellcheck could not be run; is it installed?', { cause: error });
    return status === 0 ? [] : [`${file}: in the step "${name ?? run}":${stdout}`];
  });
}

for (const file of process.argv.slice(2)) {
  const text = readFileSync(file, 'utf8');
  const problems = await workflowProblems(file, text);
  if (problems.length === 0) problems.push(...shellProblems(file, text));
  console.log(problems.length === 0 ? `${file}: no problems` : problems.join('\n'));
  if (problems.length > 0) process.exitCode = 1;
}
