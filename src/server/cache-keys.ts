import { pathOf } from '../lib/url.ts';
import type { AppContext } from './context.ts';

/** Parameters that have only as many good values as the code or the config lists. */
const CLOSED_PARAMETERS = ['format', 'style', 'metric'];

/** Works out which requests may share an answer. */
export class CacheKeys {
  /** Every parameter that a handler has declared so far. A handler declares its own before its answer is stored. */
  private readonly declared = new Set<string>();

  constructor(private readonly baseUrlOf: (c: AppContext) => string) {}

  /** The path and the declared parameters: the key of an answer whose handler used `parseQuery`. */
  narrow(c: AppContext): string {
    const query = c.req.query();
    let key = pathOf(c.req.url);
    for (const name in query) {
      if (this.declared.has(name)) key += ` ${name}=${encodeURIComponent(query[name] as string)}`;
    }
    return key;
  }

  /** The whole URL, as the visitor sees it: the key of any other answer. */
  full(c: AppContext): string {
    return `${this.baseUrlOf(c)} ${c.req.url}`;
  }

  /** The key for the answer that the handler has just made, and whether visitors can make up any number like it. */
  ofAnswer(c: AppContext): { key: string; isCustom: boolean } {
    const parameters = c.get('parameters');
    if (!parameters) return { key: this.full(c), isCustom: true };
    for (const name in parameters) this.declared.add(name);
    const isOpen = ([name, text]: [string, string]): boolean =>
      this.declared.has(name) && !(CLOSED_PARAMETERS.includes(name) && parameters[name] === text);
    // Any letter of a path can also be written with a percent sign.
    const isCustom = Object.entries(c.req.query()).some(isOpen) || pathOf(c.req.url).includes('%');
    return { key: this.narrow(c), isCustom };
  }
}
