import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { packagePath } from '../../../kernel/package.js';

const STYLES = 'cli/publish/pages/site.css';

/** Where a file of the package goes in a site, if it is one of the styles and scripts that all pages share. */
export function assetPath(file: string): string | undefined {
  if (file === STYLES) return 'assets/site.css';
  return /^dist\/widgets\/[^/]+\.(js|css|txt)$/.test(file) ? file.replace('dist', 'assets') : undefined;
}

/** This installation's, by their paths in a site. */
export function siteAssets(): Map<string, Buffer> {
  if (!existsSync(packagePath('dist', 'widgets', 'page.js')))
    throw new Error('The widgets are not built. Run npm run build.');
  const files = [STYLES, ...readdirSync(packagePath('dist', 'widgets')).map((name) => `dist/widgets/${name}`)];
  return new Map(files.filter(assetPath).map((file) => [assetPath(file)!, readFileSync(packagePath(file))]));
}
