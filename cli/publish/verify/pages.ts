import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DomUtils, parseDocument } from 'htmlparser2';
import { POLICY } from '../pages/frame.js';
import { Findings } from './findings.js';
import { compareTexts } from './texts.js';

type Node = ReturnType<typeof parseDocument>['children'][number];

/** What a reader takes from a page, however it is laid out. */
interface Content {
  /** Its running text, and then that of each kind of side part. */
  texts: string[];
  /** The data of its viewers, and its embedded pictures. */
  data: string[];
  /** Whatever could run or fetch, other than the site's own script. */
  active: string[];
}

const JSON_TYPE = 'application/json';
const POLICY_HEADER = 'Content-Security-Policy';
const SCRIPT = 'assets/widgets/page.js';
/** What builds put in different places, or not at all. Each kind is compared apart from the running text. */
const SIDE_PARTS = ['aside', 'summary', 'nav', 'overview'];
const ACTIVE_TAGS = ['iframe', 'frame', 'object', 'embed', 'base', 'form'];

/**
 * A page must be what this installation makes of the same notebook, or it could state other numbers.
 * Unless `exactly`, as for a page by another build, the same numbers, data and pictures will do.
 */
export function checkPage(site: string, page: string, expected: string, exactly: boolean): Findings {
  const found = new Findings();
  const actual = readFileSync(join(site, page), 'utf8');
  if (actual === expected) return found;
  const [then, now] = [actual, expected].map(contentOf);
  const rules = { tolerance: 0, sameBuild: true, mayGain: true };
  const { problems, unchecked } = then.texts.reduce(
    (all, text, part) => all.add(compareTexts('', text, now.texts[part], [], rules)),
    new Findings(),
  );
  const faults = [
    ...problems.map((problem) => problem.slice(2).replace(', but is now ', ', but should be ')),
    ...then.active.map((element) => `it holds ${element}.`),
    ...(then.data.every((data) => now.data.includes(data)) ? [] : ["a figure's data or picture is another."]),
  ];
  const heading = `${page} is not what the manifest and the executed notebooks give`;
  if (faults.length > 0) found.problems.push(`${heading}: ${faults[0]}`);
  else if (exactly) found.problems.push(`${heading}.`);
  else found.unchecked.push(...unchecked.map((line) => page + line));
  return found;
}

function contentOf(html: string): Content {
  const { children } = parseDocument(html);
  const elements = DomUtils.findAll(() => true, children);
  const isGuarded = elements.some(
    ({ attribs }) => attribs['http-equiv'] === POLICY_HEADER && attribs.content === POLICY,
  );
  const active = elements.flatMap(({ name, attribs }) => {
    if (ACTIVE_TAGS.includes(name) || attribs['http-equiv']?.toLowerCase() === 'refresh') return `<${name}>`;
    if (name === 'script' && attribs.type !== JSON_TYPE && attribs.src !== SCRIPT) return 'a script of its own';
    return Object.keys(attribs).some((key) => key.startsWith('on')) ? 'an event handler' : [];
  });
  const data = elements.flatMap((element) => {
    if (element.name === 'script' && element.attribs.type === JSON_TYPE) return DomUtils.textContent(element);
    return element.name === 'img' && element.attribs.src?.startsWith('data:') ? element.attribs.src : [];
  });
  return {
    texts: [
      children.map(textIn).join(''),
      ...SIDE_PARTS.map((part) =>
        elements.flatMap((element) => (sidePartOf(element) === part ? element.children.map(textIn) : [])).join(''),
      ),
    ],
    data,
    active: isGuarded ? active : [...active, `another ${POLICY_HEADER}`],
  };
}

function sidePartOf({ name, attribs }: { name: string; attribs: Record<string, string> }): string | undefined {
  if (name === 'script' || name === 'style') return undefined;
  return SIDE_PARTS.find((part) => part === name || (part === 'overview' && attribs.class?.split(' ').includes(part)));
}

function textIn(node: Node): string {
  if (node.type === 'text') return ` ${node.data}`;
  if (!('attribs' in node) || node.name === 'script' || node.name === 'style' || sidePartOf(node)) return '';
  // A formula counts by its TeX, which sites of version 1 keep in an annotation.
  if (node.attribs.role === 'math') return ` ${node.attribs['aria-label']}`;
  if (node.attribs.class?.includes('katex-error')) return '';
  if (node.attribs.class === 'katex')
    return ` ${DomUtils.textContent(DomUtils.getElementsByTagName('annotation', node))}`;
  return node.children.map(textIn).join('');
}
