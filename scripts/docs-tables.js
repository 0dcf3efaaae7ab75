// Writes the manual's tables of case keys and settings from their declarations. Build first.
// Each table stands between `<!-- table:NAME -->` and `<!-- /table -->`.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format } from 'prettier';
import { cases } from '#src/cases/catalogue.js';
import { parameters } from '#src/cases/parameters.js';
import { amount } from '#src/cases/validate.js';
import { methods } from '#src/methods/registry.js';

const code = (text) => `\`${text}\``;
const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

function caseKeys() {
  const row = ({ key, label, unit, min, max, length, fallback, optional, kinds }) => [
    code(key) + (length ? ` (${length})` : ''),
    label + (kinds ? ` (${kinds.join(', ')})` : ''),
    min === -max ? `±${amount(max, unit)}` : `${amount(min)} to ${amount(max, unit)}`,
    fallback === undefined ? (optional ? 'none' : '') : amount(fallback),
  ];
  return table(['key (components)', 'meaning (kinds)', 'limits', 'default'], parameters.map(row));
}

function features() {
  const all = Object.values(methods);
  const names = new Set(all.flatMap(({ honours = [] }) => honours));
  const row = (feature) => [
    feature.replace(/\w+\.\w+( = \w+)?/g, code),
    all.flatMap(({ name, honours }) => (honours?.includes(feature) ? code(name) : [])).join(', '),
  ];
  return table(['a case with', 'is solved by'], [...names].map(row));
}

/** An error message's wording of limits, cut down for a table. */
const briefly = (limits) =>
  limits
    .replace(/^a (whole )?number of at least (\S+) and at most /, '$2…')
    .replace(/^a (whole )?number of at least /, '≥')
    .replace(/^a number greater than /, '>')
    .replace(/^one of (.*)/, (_, choices) => choices.replace(/[\w-]+/g, code))
    .replace(/\b(null|true|false)\b/g, code);

function settings(method) {
  const request = { case: cases.rubber22, resolution: 'standard', until: method.defaultUntil, overrides: {} };
  const defaults = method.settings(request);
  const rounded = (value) => (Number.isInteger(value) ? value : Number(value.toPrecision(3)));
  const shown = (value) => (typeof value === 'number' ? amount(rounded(value)) : code(value));
  const row = ({ key, limits, meaning }) => [code(key), shown(defaults[key]), briefly(limits), meaning];
  return table(['setting', 'Rubber22 at `standard`', 'limits', 'meaning'], method.help().map(row));
}

export const tables = {
  'case-keys': caseKeys,
  features,
  ...Object.fromEntries(Object.values(methods).map((method) => [`${method.name}-settings`, () => settings(method)])),
};

export const manualPages = () =>
  readdirSync('docs', { recursive: true })
    .filter((file) => file.endsWith('.md'))
    .map((file) => join('docs', file));

/** A page's text with each of its marked tables written anew. */
export async function withTables(text) {
  for (const [marked, name] of text.matchAll(/<!-- table:(\S+) -->.*?<!-- \/table -->/gs)) {
    const written = await format(tables[name](), { parser: 'markdown' });
    text = text.replace(marked, () => `<!-- table:${name} -->\n\n${written}\n<!-- /table -->`);
  }
  return text;
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  for (const page of manualPages()) writeFileSync(page, await withTables(readFileSync(page, 'utf8')));
