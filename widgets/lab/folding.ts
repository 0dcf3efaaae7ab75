import type { NotebookPanel } from '@jupyterlab/notebook';

/** Folds the code of the cells tagged `hide-input`, once the notebook has loaded. A click unfolds it. */
export function foldHiddenInputs({ context, content }: NotebookPanel): void {
  void context.ready.then(() => {
    for (const cell of content.widgets) {
      const tags: unknown = cell.model.getMetadata('tags');
      if (cell.model.type !== 'code' || !Array.isArray(tags) || !tags.includes('hide-input')) continue;
      // JupyterLab would write the fold into the notebook, which merely opening must not change.
      cell.syncCollapse = false;
      cell.inputHidden = true;
    }
  });
}
