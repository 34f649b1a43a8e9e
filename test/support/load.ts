/** Eight visitors asking for `urls` in turn until stopped. Each outcome is its status and body, or the error. */
export function underLoad(urls) {
  const outcomes = [];
  let isRunning = true;
  const visit = async () => {
    while (isRunning) {
      try {
        // GitHub's image proxy gives up after four seconds.
        const response = await fetch(urls[outcomes.length % urls.length], { signal: AbortSignal.timeout(4000) });
        outcomes.push({ status: response.status, isStale: response.headers.has('age'), body: await response.text() });
      } catch (error) {
        outcomes.push({ status: error.cause?.code ?? error.name, body: '' });
      }
    }
  };
  const visitors = Array.from({ length: 8 }, visit);
  return {
    outcomes,
    /** The distinct statuses. */
    async stop() {
      isRunning = false;
      await Promise.all(visitors);
      return [...new Set(outcomes.map(({ status }) => status))];
    },
  };
}
