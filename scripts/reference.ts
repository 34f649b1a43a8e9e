// Makes docs/reference.md from the config's JSON Schema, and from each examples.yaml under src.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseAllDocuments, stringify } from 'yaml';
import { schemaText } from '../src/cli/schema.ts';
import { ROOT } from './lib/promshield.ts';

interface Schema {
  type?: string | string[];
  description?: string;
  default?: unknown;
  enum?: string[];
  minimum?: number;
  maximum?: number;
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  anyOf?: Schema[];
}

const INTRO = `# Reference

<!-- Made from the config's schema and src/config/examples.yaml by: npx vitest run test/docs -u -->

Every key that a new config needs. [Configuration](configuration.md#writing-values) says how to write durations and other
values, and [Switching from kromgo](kromgo.md#older-spellings) has the older spellings.
`;
const STATED_DEFAULT = / ?Default:? (.*)\.$/;
const STATED_REQUIRED = / Required\.$/;
/** A key with such a description is only there for kromgo's configs, and the page about those has it. */
const FOR_KROMGO = /^(kromgo's|Has no effect|Another spelling)/;
/** A default that can be written into the config as it stands, unlike one that is described in words. */
const LITERAL = /^(true|false|\d\w*|\[.*\])$/;
/** More choices than this are left to the page that the key's description names. */
const MOST_CHOICES_AS_TYPE = 8;

export function exampleTexts(): string[] {
  const files = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' });
  const examples = files.filter((file) => file.endsWith('examples.yaml')).sort();
  return examples.flatMap((file) => parseAllDocuments(readFileSync(join(ROOT, 'src', file), 'utf8')).map(String));
}

/** The keys under a section, or under each item of a list. */
function keysUnder(schema: Schema): Schema | undefined {
  return [schema, schema.items, ...(schema.anyOf ?? [])].find((one) => one?.properties);
}

/** The values at a path, in any item of the lists on the way. */
function valuesAt(roots: unknown[], path: string[]): unknown[] {
  const step = (values: unknown[], key: string): unknown[] =>
    values.flat().map((value) => (typeof value === 'object' ? (value as Record<string, unknown>)[key] : undefined));
  return path.reduce(step, roots).filter((value) => value !== undefined);
}

function code(value: unknown): string {
  return `\`${stringify(value, { collectionStyle: 'flow', lineWidth: 0, flowCollectionPadding: false }).trim()}\``;
}

function meaningOf(schema: Schema): string {
  return (schema.description ?? '').replace(STATED_DEFAULT, '').replace(STATED_REQUIRED, '');
}

function typeOf(schema: Schema): string {
  const type = String(schema.type);
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(' or ');
  if ((schema.enum?.length ?? 0) > MOST_CHOICES_AS_TYPE) return 'name';
  if (schema.enum) return schema.enum.map(code).join(', ');
  if (schema.items) return schema.items.enum ? `list of ${typeOf(schema.items)}` : 'list';
  if (type === 'object') return schema.properties ? 'section' : 'mapping';
  if (schema.maximum !== undefined) return `number from ${schema.minimum} to ${schema.maximum}`;
  const names: Record<string, string> = {
    boolean: 'true or false',
    number: 'number',
    'string,integer': 'duration',
    'boolean,string': 'true, false or text',
  };
  return names[type] ?? 'text';
}

function defaultOf(schema: Schema, isRequired: boolean): string {
  const stated = STATED_DEFAULT.exec(schema.description ?? '')?.[1];
  if (stated === 'none') return '';
  if (stated) return LITERAL.test(stated) || schema.enum?.includes(stated) ? `\`${stated}\`` : stated;
  if (isRequired || STATED_REQUIRED.test(schema.description ?? '')) return 'required';
  return schema.default === undefined || schema.properties ? '' : code(schema.default);
}

function cell(text: string): string {
  const parts = text.split(/(`[^`]*`)/).map((part, index) => (index % 2 ? part : part.replace(/[$*_<[\\]/g, '\\$&')));
  return parts.join('').replaceAll('|', '\\|');
}

function linkTo(name: string): string {
  return `[${name}](#${name.toLowerCase().replaceAll('.', '')})`;
}

/** Throws if a key has no example. */
export function referencePage(): string {
  const examples = exampleTexts().map((text) => parseAllDocuments(text)[0]?.toJS());
  /** Each table, by the description of its keys, so that a section which stands in several places has only one. */
  const tables = new Map<string, { name: string; rows: string[] }>();
  const meanings = new Map<string, string>();

  function exampleAt(path: string[]): string {
    const [value] = valuesAt(examples, path);
    if (value === undefined) throw new Error(`no examples.yaml has a value for ${path.join('.')}`);
    return code(value);
  }

  /** A meaning that an earlier table has is a link to that table. */
  function meaningAt(schema: Schema, path: string[]): string {
    const meaning = meaningOf(schema);
    const earlier = meanings.get(meaning);
    if (earlier) return `As in ${linkTo(earlier)}.`;
    meanings.set(meaning, path.slice(0, -1).join('.'));
    return cell(meaning);
  }

  function rowOf(schema: Schema, path: string[], isRequired: boolean): string {
    const section = keysUnder(schema);
    const hasPlainForm = !section || schema.anyOf;
    const example = [hasPlainForm && cell(exampleAt(path)), section && `see ${linkTo(tableFor(section, path))}`];
    const cells = [typeOf(schema), defaultOf(schema, isRequired)].map(cell);
    return `| \`${path.at(-1)}\` | ${cells.join(' | ')} | ${example.filter(Boolean).join(', or ')} | ${meaningAt(schema, path)} |`;
  }

  /** Gives the name of the table that has the section's keys. */
  function tableFor({ properties = {}, required = [] }: Schema, path: string[]): string {
    const identity = JSON.stringify(properties);
    const known = tables.get(identity);
    if (known) return known.name;
    // These are the keys of a graph, so a link says more than a second table would.
    if (path.join('.') === 'defaults.graph') return 'graphs';
    const table = { name: path.join('.') || 'Top level', rows: [] as string[] };
    tables.set(identity, table);
    table.rows = Object.entries(properties)
      .filter(([, own]) => !FOR_KROMGO.test(own.description ?? ''))
      .map(([key, own]) => rowOf(own, [...path, key], required.includes(key)));
    return table.name;
  }

  tableFor(JSON.parse(schemaText()), []);
  const head = '| Key | Type | Default | Example | Meaning |\n| --- | --- | --- | --- | --- |';
  return INTRO + [...tables.values()].map(({ name, rows }) => `\n## ${name}\n\n${head}\n${rows.join('\n')}\n`).join('');
}
