import { display, type Displayable } from './display.js';
import type { FigureView } from './format.js';

export interface Figure extends Displayable {
  /** Writes the figure as it first appears to a file whose name ends in `.svg`, `.png` or `.pdf`. */
  save(path: string): Promise<void>;
}

/** Builds a view only when it is shown, so that importing the library loads nothing that draws. */
export function figure(build: () => Promise<FigureView>): Figure {
  return {
    async [display]() {
      const { bundleOf } = await import('./bundle.js');
      return bundleOf(await build());
    },
    async save(path) {
      const { savePicture } = await import('./picture.js');
      return savePicture(await build(), path);
    },
  };
}
