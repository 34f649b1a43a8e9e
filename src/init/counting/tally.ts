// Says what a total counts: "3 machines; left out: 2 virtual machines".
import { plural } from '../../lib/text.ts';
import type { Lab } from '../lab.ts';

export interface Tally {
  /** A number, or PromQL that gives one series for each thing. */
  count: number | string;
  noun: string;
  nouns?: string;
}

export function tally(count: number | string, noun: string, nouns?: string): Tally {
  return { count, noun, nouns };
}

async function listOf(lab: Lab, tallies: Tally[]): Promise<string> {
  const texts = await Promise.all(
    tallies.map(async ({ count, noun, nouns }) => {
      const number = typeof count === 'number' ? count : (await lab.query(`count(${count})`))[0]?.value;
      return number ? [plural(number, noun, nouns)] : [];
    }),
  );
  return texts.flat().join(', ');
}

export async function describeCount(lab: Lab, counts: Tally[], leftOut: Tally[] = []): Promise<string> {
  const [counted, others] = await Promise.all([listOf(lab, counts), listOf(lab, leftOut)]);
  return others ? `${counted}; left out: ${others}` : counted;
}
