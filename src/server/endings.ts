/** The last segment of a path, as the name of something and the file ending that was put after it. */
export interface NameAndEnding<Ending extends string> {
  name: string;
  ending?: Ending;
}

/**
 * Reads `cpu.svg` as `cpu` with the ending `svg`. The segment stays whole where something is really named `cpu.svg`,
 * and also where nothing is named `cpu`, so that the error shows what was asked for.
 */
export function splitEnding<Ending extends string>(
  segment: string,
  endings: readonly Ending[],
  exists: (name: string) => boolean,
): NameAndEnding<Ending> {
  const ending = endings.find((candidate) => segment.endsWith(`.${candidate}`));
  if (ending === undefined || exists(segment)) return { name: segment };
  const name = segment.slice(0, -`.${ending}`.length);
  return exists(name) ? { name, ending } : { name: segment };
}
