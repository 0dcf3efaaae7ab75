import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../../kernel/package.js';
import { filesBelow } from '../paths.js';
import { dependencyFolder } from '../provenance.js';

/** What a site holds once for all its pages, by path: styles, fonts and the widgets. */
export function siteAssets(): Map<string, string | Uint8Array> {
  const katex = dependencyFolder('katex')!;
  const widgets = packagePath('dist', 'widgets');
  if (!existsSync(join(widgets, 'page.js'))) throw new Error('The widgets are not built. Run npm run build.');
  const copies = (from: string, to: string, pattern: RegExp): [string, Uint8Array][] =>
    filesBelow(from)
      .filter((file) => pattern.test(file))
      .map((file) => [`${to}/${file}`, readFileSync(join(from, file))]);
  // Every current browser reads WOFF2, so the older font formats stay behind.
  const katexStyles = readFileSync(join(katex, 'dist', 'katex.min.css'), 'utf8').replace(
    /,url\([^)]+\) format\("(woff|truetype)"\)/g,
    '',
  );
  return new Map<string, string | Uint8Array>([
    ['assets/site.css', readFileSync(packagePath('cli', 'publish', 'pages', 'site.css'))],
    ['assets/katex.css', katexStyles],
    ['assets/katex-license.txt', readFileSync(join(katex, 'LICENSE'))],
    ...copies(join(katex, 'dist', 'fonts'), 'assets/fonts', /\.woff2$/),
    ...copies(widgets, 'assets/widgets', /^[^/]+\.(js|css|txt)$/),
  ]);
}
