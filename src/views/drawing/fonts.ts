import { createRequire } from 'node:module';

const fontFile = (name: string): string => createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);

/** Pictures bring their font, since a server or container may have none. This one is about as wide as Helvetica. */
export const PICTURE_FONT = {
  family: 'DejaVu Sans Condensed',
  regular: fontFile('DejaVuSansCondensed'),
  bold: fontFile('DejaVuSansCondensed-Bold'),
};

/** Whether a text has letters for which only the machine's own fonts can help. */
export function needsOtherFonts(text: string): boolean {
  return /[^\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}\p{Script=Common}\p{Script=Inherited}]/u.test(text);
}
