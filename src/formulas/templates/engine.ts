// The Handlebars instance that runs every template. Each of its helpers counts its work against the formula's limits.
import Handlebars from 'handlebars';
import { checkSize, countCharacters, countSteps } from '../limits.ts';
import { FUNCTIONS } from './functions.ts';

function measure(value: unknown): number {
  const size = typeof value === 'string' ? value.length : 0;
  countCharacters(size);
  return size;
}

function counted(helper: Handlebars.HelperDelegate): Handlebars.HelperDelegate {
  return function (this: unknown, ...values: unknown[]) {
    countSteps(1);
    for (const value of values) measure(value);
    const result = Reflect.apply(helper, this, values);
    checkSize(measure(result));
    return result;
  };
}

/** Wraps `each`, so that a loop ends at the turn that goes past a limit. */
function countingTurns(each: Handlebars.HelperDelegate): Handlebars.HelperDelegate {
  return function (this: unknown, subject: unknown, options: Handlebars.HelperOptions) {
    let size = 0;
    const turn: Handlebars.TemplateDelegate = (...parameters) => {
      countSteps(1);
      const text = options.fn(...parameters);
      size += text.length;
      checkSize(size);
      return text;
    };
    return each.call(this, subject, { ...options, fn: turn });
  };
}

export const engine = Handlebars.create();
for (const [name, { call }] of FUNCTIONS) {
  // Handlebars hands every helper its own options as a last argument.
  engine.registerHelper(name, (...values: unknown[]) => call(...values.slice(0, -1)));
}
for (const [name, helper] of Object.entries(engine.helpers)) {
  engine.registerHelper(name, counted(name === 'each' ? countingTurns(helper) : helper));
}
