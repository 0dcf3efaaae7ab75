// Sites of version 1 carry no package. One release wrote them, and its files are known by their hashes.
import { sha256 } from '../../../src/runs/cache/entry.js';
import { MANIFEST_FILE, type Manifest } from '../manifest.js';
import { Findings } from './findings.js';
import { differingAssets } from './hashes.js';

const COMMIT = 'efe833f175d24014329a83be7ec48ccb7f7d9f91';
const VERSIONS = { plummet: '0.1.0', build: '452fc2deb8ec3fd5c7574358' };
const ASSETS = {
  'assets/site.css': 'b80fc2cae573b2afb61ce3cf767c9736d00d0fcabd736bd45f8714936a71d145',
  'assets/widgets/page.css': 'cccd2a87da6a3c19407c38211385e78cf28c1680c6a0f0f4e6f2b638b6b87b32',
  'assets/widgets/page.js': 'fe1a4032f8b7c998add5870282335cffdf721f0dd1a84a600d6a335dad91cf8a',
  'assets/widgets/solver.js': '86fd90b77b7d7b8f625ea6e4c6f70cc9660e395d54f5a130c7070bcb109d4604',
};

/** KaTeX's files came from whichever version npm chose. This is the hash of those of 0.16.47 together. */
const KATEX_FILES = /^assets\/(katex\.css|katex-license\.txt|fonts\/[^/]+\.woff2)$/;
const KATEX_HASH = '611aa10e8c6ac899b5fefda5cb064e9283bb7dfa3b343854cda250e2d5eafbc0';

export function checkFirstRelease({ files, versions, commit }: Manifest): Findings {
  const found = new Findings();
  const katex = Object.entries(files).filter(([file]) => KATEX_FILES.test(file));
  const differences = [
    ...differingAssets(files, { ...ASSETS, ...Object.fromEntries(katex) }, 'release 0.1.0'),
    ...Object.entries(VERSIONS)
      .filter(([name, value]) => versions[name] !== value)
      .map(([name, value]) => `${MANIFEST_FILE}: versions.${name} is ${versions[name]}, but the release has ${value}.`),
  ];
  if (commit && (commit.modified || commit.hash !== COMMIT) && differences.length > 0)
    found.unchecked.push(
      `The site says that a changed Plummet made it, so nothing vouches for these: ${differences.join(' ')}`,
    );
  else found.problems.push(...differences);
  if (sha256(katex.map(String).sort().join()) !== KATEX_HASH)
    found.unchecked.push('assets/katex.css and its fonts, which are not those of KaTeX 0.16.47.');
  found.unchecked.push(
    "The pages' layout and typeset maths, and the versions of other packages: a site of version 1 carries no package.",
  );
  return found;
}
