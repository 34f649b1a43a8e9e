// SIGHUP asks a server to reload, and by default ends the process. So it is caught before anything else is loaded.
// A server that is still starting has nothing to do about it, since it looks at its config again once it is up.
function ignoreSignal(): void {}
process.on('SIGHUP', ignoreSignal);

const { runCommandLine } = await import('./cli/run.ts');
await runCommandLine(process.argv.slice(2), () => process.off('SIGHUP', ignoreSignal));

export {};
