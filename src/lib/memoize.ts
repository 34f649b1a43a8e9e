const MOST_KEPT = 256;

/** Remembers what a pure function gave for short texts. It starts afresh when full, since labels can supply any number. */
export function memoize<Result>(compute: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  return (text) => {
    if (results.has(text)) return results.get(text) as Result;
    if (results.size === MOST_KEPT) results.clear();
    const result = compute(text);
    if (text.length < 100) results.set(text, result);
    return result;
  };
}
