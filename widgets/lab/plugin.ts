import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { INotebookTracker, type NotebookPanel } from '@jupyterlab/notebook';
import { IRenderMimeRegistry, type IRenderMime } from '@jupyterlab/rendermime';
import { VIEW_MIME, type View } from '../../src/views/format.js';
import { Output } from '../output.js';
import { foldHiddenInputs } from './folding.js';
import { kernelServices } from './kernel.js';

/** Ahead of Vega-Lite, HTML and pictures, which the same outputs carry for other front ends. */
const RANK = 10;

class Renderer extends Output implements IRenderMime.IRenderer {
  renderModel(model: IRenderMime.IMimeModel): Promise<void> {
    return this.showView(model.data[VIEW_MIME] as unknown as View);
  }
}

const plugin: JupyterFrontEndPlugin<void> = {
  id: 'plummet-widgets:plugin',
  description: "Shows Plummet's charts, fields, tables, forms and progress, and folds helper code.",
  autoStart: true,
  requires: [IRenderMimeRegistry],
  optional: [INotebookTracker],
  activate(app: JupyterFrontEnd, registry: IRenderMimeRegistry, notebooks: INotebookTracker | null): void {
    const createRenderer = (): Renderer => {
      // An output outside a notebook is in a console, which is current while the reader uses it, or in a view of its own.
      const renderer: Renderer = new Renderer(
        kernelServices(() => {
          const owner =
            notebooks?.find(({ node }) => node.contains(renderer.node)) ??
            (app.shell.currentWidget as Partial<NotebookPanel> | null);
          return (owner?.sessionContext ?? notebooks?.currentWidget?.sessionContext)?.session?.kernel ?? undefined;
        }),
      );
      return renderer;
    };
    registry.addFactory({ safe: true, mimeTypes: [VIEW_MIME], createRenderer }, RANK);
    notebooks?.forEach(foldHiddenInputs);
    notebooks?.widgetAdded.connect((_, panel) => foldHiddenInputs(panel));
  },
};

export default plugin;
