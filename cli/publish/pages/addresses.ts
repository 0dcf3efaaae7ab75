import { posix } from 'node:path';
import { unescape } from 'node:querystring';
import type { MimeBundle } from '../../../src/views/display.js';
import type { PublishedNotebook } from '../manifest.js';
import { urlOf } from '../paths.js';
import type { Addresses } from './sanitize.js';

const pictureTypes = ['image/svg+xml', 'image/png', 'image/jpeg', 'image/gif'];

export const INDEX_PAGE = 'index.html';
export const RERUN_PAGE = 'rerun.html';

/** A notebook must not take the place of one of the site's own pages. */
export function pageOf(name: string): string {
  return [INDEX_PAGE, RERUN_PAGE].includes(`${name.toLowerCase()}.html`) ? `${name}-notebook.html` : `${name}.html`;
}

/** The file that an address names, if it is relative. */
export function localPath(address: string): string | undefined {
  return /^([a-z][\w+.-]*:|[/\\#])/i.test(address) ? undefined : unescape(address.replace(/[?#].*/, ''));
}

/** The published notebook that an address names. */
export function siblingAt(address: string, siblings: string[]): string | undefined {
  return siblings.find((name) => posix.basename(localPath(address) ?? '') === `${name}.ipynb`);
}

/** The best picture in a bundle, as a data address. An SVG shown this way can neither run scripts nor fetch. */
export function pictureOf(bundle: MimeBundle): string | undefined {
  const type = pictureTypes.find((candidate) => typeof bundle[candidate] === 'string');
  if (type === undefined) return undefined;
  const content = bundle[type] as string;
  return `data:${type};base64,${type === 'image/svg+xml' ? Buffer.from(content).toString('base64') : content.replace(/\s/g, '')}`;
}

/** Leads a notebook's links and pictures to what the site holds: other pages, copied files and attachments. */
export function addressesFor(
  { folder, inputs }: Pick<PublishedNotebook, 'folder' | 'inputs'>,
  siblings: string[],
  attachments: Record<string, MimeBundle> = {},
): Addresses {
  const copyOf = (address: string): string | undefined => {
    const copy = posix.join(folder, localPath(address) ?? '');
    return inputs.includes(copy) ? urlOf(copy) : undefined;
  };
  return {
    link(href) {
      if (/^(https?:|mailto:|#)/i.test(href)) return href;
      const sibling = siblingAt(href, siblings);
      const target = sibling === undefined ? copyOf(href) : urlOf(pageOf(sibling));
      return target && target + (/#.*/.exec(href)?.[0] ?? '');
    },
    image(src) {
      if (src.startsWith('data:image/')) return src;
      if (!src.startsWith('attachment:')) return copyOf(src);
      return pictureOf(attachments[unescape(src.slice('attachment:'.length))] ?? {});
    },
  };
}
