import { stripVTControlCharacters } from 'node:util';
import { diffArrays } from 'diff';
import { NUDGE_SHARE } from '../runs/nudge.js';
import { Findings, mismatch } from './findings.js';

export interface TextRules {
  tolerance: number;
  /** Whether the same code wrote both texts, so that each number must have its partner. */
  sameBuild: boolean;
  /** Whether the new text may nevertheless say more. */
  mayGain?: boolean;
}

interface Token {
  text: string;
  /** Undefined for a word. */
  value?: number;
  /** What stands before it. */
  context: string;
}

const NUMBER = String.raw`(?<![\w./\\])[-+]?(?:\d{1,3}(?:,\d{3})+(?![\d.]\d|\d)|\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?:\s?%)?`;
const TOKENS = new RegExp(String.raw`(${NUMBER})|\p{L}[\p{L}\d]*`, 'giu');
/** How long something took, and whether the cache had it. */
const CLOCK_READINGS =
  /\b(?:seconds|elapsed|took)\W{1,4}[\d.e+-]+|: [\d.]+m?s$|\d{4}-\d\d-\d\dT[\d:.]+|solved in [\d.e-]+ \w+|from the cache|, cached/gim;
const MOST_EDITS = 2000;

/**
 * Compares the numbers of two texts, each with the one among the same words. `nudged` are the text as it comes out of
 * nudged runs: a number may differ by as much as those move it.
 */
export function compareTexts(place: string, then: string, now: string, nudged: string[], rules: TextRules): Findings {
  const found = new Findings();
  const [before, after] = [tokensOf(then), tokensOf(now)];
  const partners = align(before, after);
  const variants = nudged.map((text) => align(after, tokensOf(text)));

  const agrees = (token: Token, partner: Token): boolean => {
    const moves = variants.map((variant) => Math.abs((variant.get(partner)?.value ?? partner.value!) - partner.value!));
    const spread = Math.max(0, ...moves) / NUDGE_SHARE;
    const scale = Math.abs(partner.value!) || Math.abs(token.value!);
    // What the runs move at all, or another build computes, may also round the other way.
    const rounding = spread > 0 || !rules.sameBuild ? lastDigit(token.text) : 0;
    const allowed = Math.max(rules.tolerance * scale, spread, rounding);
    const difference = Math.abs(token.value! - partner.value!);
    return difference <= allowed && found.weigh(difference, allowed, scale, () => placeOf(token));
  };
  const placeOf = ({ context }: Token): string => `${place}: the number after "${context}"`;
  // Where another build prints more numbers, the words no longer tell which is which.
  const candidates = !rules.sameBuild && after.length > before.length ? after : [];
  for (const [token, partner] of partners) {
    if (token.value === undefined || agrees(token, partner)) continue;
    if (candidates.some((other) => other.value !== undefined && agrees(token, other))) continue;
    found.problems.push(`${placeOf(token)} ${mismatch(token.text, partner.text)}.`);
    return found;
  }

  const paired = new Set(partners.values());
  const [lost, gained] = [before.filter((token) => !partners.has(token)), after.filter((token) => !paired.has(token))];
  const unmatched = rules.sameBuild && !rules.mayGain ? [...lost, ...gained] : lost;
  if (unmatched.length === 0) return found;
  const change = `"${excerpt(lost)}" was published where there is now "${excerpt(gained)}"`;
  const isFirm = rules.sameBuild && variants.every((variant) => variant.size === after.length);
  if (isFirm && unmatched.some(({ value }) => value !== undefined)) found.problems.push(`${place}: ${change}.`);
  else found.unchecked.push(`${place} reads differently: ${change}.`);
  return found;
}

function tokensOf(output: string): Token[] {
  const text = stripVTControlCharacters(output).replaceAll('−', '-').replace(CLOCK_READINGS, '');
  return [...text.matchAll(TOKENS)].map(({ 0: token, 1: number, index }) => ({
    text: token,
    value: number === undefined ? undefined : parseFloat(number.replaceAll(',', '')) / (number.endsWith('%') ? 100 : 1),
    get context(): string {
      const before = text.slice(Math.max(0, index - 200), index);
      return before.replace(/\s+/g, ' ').trim().slice(-40).trim();
    },
  }));
}

/** Pairs the tokens of two texts: equal words, and the numbers between them. */
function align(one: Token[], other: Token[]): Map<Token, Token> {
  const [a, b] = [one, other].map((tokens) => tokens.map(({ text, value }) => (value === undefined ? text : '#')));
  const pairs = new Map<Token, Token>();
  let [i, j] = [0, 0];
  for (const { added, removed, count } of diffArrays(a, b, { maxEditLength: MOST_EDITS }) ?? []) {
    if (!added && !removed) for (let step = 0; step < count; step++) pairs.set(one[i + step], other[j + step]);
    if (!added) i += count;
    if (!removed) j += count;
  }
  return pairs;
}

function excerpt(tokens: Token[]): string {
  const words = tokens.slice(0, 12).map(({ text }) => text);
  return words.join(' ') + (tokens.length > words.length ? ' …' : '');
}

/** One in the last place of a decimal with three digits or more. */
function lastDigit(number: string): number {
  const [, whole, fraction = '', exponent = '0'] = /(\d+)(?:\.(\d+))?(?:e([-+]?\d+))?/i.exec(number)!;
  const digits = (whole + fraction).replace(/^0+/, '').length;
  const place = Number(exponent) - fraction.length - (number.endsWith('%') ? 2 : 0);
  return fraction !== '' && digits >= 3 ? 1.01 * 10 ** place : 0;
}
