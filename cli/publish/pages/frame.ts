import { markup, type Html } from '../../../src/views/html.js';
import { MANIFEST_FILE } from '../manifest.js';
import type { Provenance } from '../provenance.js';
import { RERUN_PAGE } from './addresses.js';
import { typeset } from './maths.js';

/** The browser itself holds a page to the site's own files. Vega compiles its expressions, hence `unsafe-eval`. */
export const POLICY = [
  "default-src 'none'",
  "script-src 'self' file: blob: 'unsafe-eval' 'wasm-unsafe-eval'",
  "style-src 'self' file: 'unsafe-inline'",
  "img-src 'self' file: data: blob:",
  "font-src 'self' file: data:",
  'worker-src blob:',
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

export interface PageParts {
  title: string;
  head?: Html | false;
  body: Html;
  provenance: Provenance;
}

/** What every page has around its content. */
export async function renderPage({ title, head, body, provenance }: PageParts): Promise<string> {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="assets/site.css">
${head}
</head>
<body>
${await typeset(body)}
${footer(provenance)}
</body>
</html>
`.markup;
}

function footer({ created, versions, commit, machine }: Provenance): Html {
  const source = commit && `, commit ${commit.hash.slice(0, 10)}${commit.modified ? ' with local changes' : ''}`;
  return markup`<footer>
<p>Published on ${created.slice(0, 10)} by Plummet ${versions.plummet}${source}, with Node ${versions.node} on ${machine.cpu}
(${machine.platform}, ${machine.cores} cores). The <a href="${MANIFEST_FILE}">manifest</a> lists parameters, versions and hashes.
To check the files and compute every number again, <a href="${RERUN_PAGE}">run <code>plummet verify</code> on this folder</a>.</p>
</footer>`;
}
