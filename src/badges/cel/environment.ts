import { Environment } from '@marcbachmann/cel-js';
import { plainNumber, roundTo } from '../../lib/numbers.ts';
import { colorScale } from '../formatters.ts';
import { FORMATTERS, toNumber, toText } from '../helpers.ts';
import { printf } from '../printf.ts';

/** cel-js refuses a second `string(double)`, and its own prints 1e+21. Calls are redirected to this name. */
export const PLAIN_STRING = 'plainString';

/** CEL's `math.round(x)` parses as a method call, so `math` is a constant of a type that has those methods. */
class MathLibrary {}

type Numeric = number | bigint;

function addMath(environment: Environment): void {
  environment.registerType('Math', MathLibrary).registerConstant('math', 'Math', new MathLibrary());
  const define = <Values extends unknown[]>(signature: string, call: (...values: Values) => unknown): void => {
    environment.registerFunction(`Math.${signature}`, (_: unknown, ...values: unknown[]) =>
      call(...(values as Values)),
    );
  };
  const toDouble = { round: roundTo, floor: Math.floor, ceil: Math.ceil, trunc: Math.trunc, sqrt: Math.sqrt };
  for (const [name, call] of Object.entries(toDouble)) {
    for (const type of ['double', 'int']) define(`${name}(${type}): double`, (value: Numeric) => call(Number(value)));
  }
  define('abs(double): double', Math.abs);
  define('abs(int): int', (value: bigint) => (value < 0n ? -value : value));
  define('sign(double): double', Math.sign);
  define('sign(int): int', (value: bigint) => BigInt(Math.sign(Number(value))));
  define('isNaN(double): bool', Number.isNaN);
  define('isFinite(double): bool', Number.isFinite);
  define('isInf(double): bool', (value: number) => Math.abs(value) === Infinity);

  // Math.min would throw on CEL's integers, which are BigInts.
  const ascending = (values: Numeric[]): Numeric[] => values.sort((left, right) => Number(left) - Number(right));
  const extremes = {
    least: (values: Numeric[]) => ascending(values)[0],
    greatest: (values: Numeric[]) => ascending(values).at(-1),
  };
  for (const [name, pick] of Object.entries(extremes)) {
    for (let count = 1; count <= 8; count++) {
      define(`${name}(${Array(count).fill('dyn').join(', ')}): dyn`, (...values: (Numeric | Numeric[])[]) =>
        pick(values.flat()),
      );
    }
  }
}

function replace(text: string, old: string, fresh: string, limit = -1n): string {
  let done = 0;
  return text.replaceAll(old, (found) => (limit < 0 || done++ < limit ? fresh : found));
}

function addStrings(environment: Environment): void {
  environment
    .registerFunction('string.replace(string, string): string', replace)
    .registerFunction('string.replace(string, string, int): string', replace)
    .registerFunction('string.format(list): string', printf)
    .registerFunction(`${PLAIN_STRING}(dyn): string`, (value: unknown) => {
      if (typeof value === 'number') return plainNumber(value);
      if (value instanceof Uint8Array) return Buffer.from(value).toString();
      return value instanceof Date ? value.toISOString() : String(value);
    });
}

export function createEnvironment(): Environment {
  const environment = new Environment({ enableOptionalTypes: true, homogeneousAggregateLiterals: false })
    .registerVariable('result', 'double')
    .registerVariable('labels', 'map<string, string>')
    .registerOperator('double == int', (left: Numeric, right: Numeric) => Number(left) === Number(right))
    .registerOperator('double in list<int>', (value: number, list: bigint[]) =>
      list.some((item) => Number(item) === value),
    )
    .registerFunction('colorScale(dyn, list, list): string', (value: unknown, steps: unknown[], colors: unknown[]) =>
      colorScale(toNumber(value), steps.map(toNumber), colors.map(toText)),
    );
  for (const [name, format] of Object.entries(FORMATTERS)) environment.registerFunction(`${name}(dyn): string`, format);
  addMath(environment);
  addStrings(environment);
  return environment;
}
