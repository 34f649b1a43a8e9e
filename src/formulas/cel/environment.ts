import { type ASTNode, Environment } from '@marcbachmann/cel-js';
import { parseSignature, STANDARD_FUNCTIONS } from './library.ts';

/** The operators that cel-js's type checker lacks. The first two go beyond CEL, since `result` is always a double. */
const OPERATORS = [
  'double == int',
  'double in list<int>',
  'optional<A> == optional<A>',
  'bytes < bytes',
  'bytes <= bytes',
  'bytes > bytes',
  'bytes >= bytes',
];

/** The parts of cel-js's type checker that a macro is handed. Its typings leave them out. */
interface CheckedType {
  kind: string;
  valueType?: CheckedType;
}
interface CheckerScope {
  forkWithVariable(name: string, type: CheckedType): CheckerScope;
}
interface Checker {
  check(node: ASTNode, scope: CheckerScope): CheckedType;
  getType(name: string): CheckedType;
}

/** cel-js wants a handler with each declaration, but it only parses and type-checks here. */
function neverCalled(): never {
  throw new Error('expressions are run by evaluate.ts');
}

/** Type-checks `optional.optMap(name, expression)` and `optFlatMap`. */
function optionalMapMacro({ receiver, args }: { receiver: ASTNode; args: [ASTNode, ASTNode] }): object {
  const [variable, body] = args;
  if (variable.op !== 'id') throw new Error('optMap and optFlatMap take a variable name first');
  return {
    evaluate: neverCalled,
    typeCheck(checker: Checker, _: unknown, scope: CheckerScope): CheckedType {
      const { kind, valueType } = checker.check(receiver, scope);
      if (kind !== 'optional' && kind !== 'dyn') throw new Error('optMap and optFlatMap work on an optional value');
      const known = valueType?.kind === 'param' ? undefined : valueType;
      checker.check(body, scope.forkWithVariable(variable.args, known ?? checker.getType('dyn')));
      return checker.getType('optional');
    },
  };
}

/** Declares the variables, functions and operators that expressions are type-checked against. */
export function createEnvironment(): Environment {
  const environment = new Environment({ enableOptionalTypes: true, homogeneousAggregateLiterals: false })
    .registerVariable('result', 'double')
    .registerVariable('labels', 'map<string, string>')
    .registerVariable('optional_type', 'type')
    .registerType('Math', class {})
    .registerVariable('math', 'Math')
    .registerType('Strings', class {})
    .registerVariable('strings', 'Strings')
    .registerFunction('matches(string, string): bool', neverCalled)
    .registerFunction('optional.optMap(ast, ast): optional', optionalMapMacro)
    .registerFunction('optional.optFlatMap(ast, ast): optional', optionalMapMacro);
  for (const operator of OPERATORS) environment.registerOperator(operator, neverCalled);

  const keyOf = (signature: string): string => JSON.stringify(parseSignature(signature));
  const builtIn = new Set(environment.getDefinitions().functions.map(({ signature }) => keyOf(signature)));
  for (const signature of Object.keys(STANDARD_FUNCTIONS)) {
    if (!builtIn.has(keyOf(signature))) environment.registerFunction(signature, neverCalled);
  }
  return environment;
}
