import { posix } from 'node:path';
import type { MimeBundle } from '../../../src/views/display.js';
import type { PublishedNotebook } from '../manifest.js';
import { urlOf } from '../paths.js';
import { localPath } from './prose.js';
import type { Addresses } from './sanitize.js';

const pictureTypes = ['image/svg+xml', 'image/png', 'image/jpeg', 'image/gif'];

/** A notebook named `index` must not take the index's place. */
export function pageOf(name: string): string {
  return name.toLowerCase() === 'index' ? `${name}-notebook.html` : `${name}.html`;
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
      const sibling = siblings.find((name) => posix.basename(localPath(href) ?? '') === `${name}.ipynb`);
      return sibling === undefined ? copyOf(href) : urlOf(pageOf(sibling)) + (/#.*/.exec(href)?.[0] ?? '');
    },
    image(src) {
      if (src.startsWith('data:image/')) return src;
      if (!src.startsWith('attachment:')) return copyOf(src);
      return pictureOf(attachments[localPath(src.slice('attachment:'.length)) ?? ''] ?? {});
    },
  };
}
