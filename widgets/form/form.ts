import { Panel, Widget } from '@lumino/widgets';
import { methodLabels } from '../../src/analysis/labels.js';
import { assign } from '../../src/cases/edit.js';
import { parametersOf, textKeys, valueAt } from '../../src/cases/parameters.js';
import { reynoldsNumber, speedScale, stokesNumber } from '../../src/cases/scales.js';
import type { Resolution } from '../../src/methods/method.js';
import { codeOf } from '../../src/views/form/code.js';
import { isQuick } from '../../src/views/form/request.js';
import type { FormReply, FormRequest, FormView } from '../../src/views/format.js';
import { formatNumber } from '../../src/views/text.js';
import { button, element, messageOf, select, toolbar } from '../common/dom.js';
import type { Services, Solving } from '../services.js';
import { parameterRow, textRow } from './inputs.js';
import { Results } from './results.js';

const resolutions: Resolution[] = ['draft', 'standard', 'fine', 'paper-1', 'paper-2', 'paper-3'];

/** A slider that is still moving starts no solve. */
const SETTLE_MILLISECONDS = 20;

/** The case's parameters. Each change cancels the solve under way, and starts another if that is quick. */
export class ParameterForm extends Panel {
  private readonly controls = element('div');
  private readonly similarity = element('p', { className: 'plummet-similarity' });
  private readonly problem = element('p', { className: 'plummet-error', role: 'alert' });
  private readonly status = element('span', { className: 'plummet-readout', role: 'status' });
  private readonly bar = element('progress', { max: 1, hidden: true, ariaLabel: 'Progress' });
  private readonly code = element('pre');
  private readonly codeBox = element('details', {}, element('summary', {}, 'These values as code'), this.code);
  private readonly run = button('Run', () => (this.solving ? this.solving.stop() : this.solve()));
  private readonly results: Results;
  private values: Record<string, unknown> = {};
  private request: FormRequest;
  private solving: Solving | undefined;
  private timer: number | undefined;

  constructor(
    private readonly view: FormView,
    private readonly services: Services,
  ) {
    super();
    this.addClass('plummet-form');
    this.request = view.request;
    this.results = new Results(view.result);
    this.addWidget(new Widget({ node: this.controls }));
    this.addWidget(this.results);
    this.reset();
    for (const event of ['pointerenter', 'focusin'])
      this.node.addEventListener(event, () => isQuick(this.request) && services.prepare?.(this.request), {
        once: true,
      });
  }

  override dispose(): void {
    this.cancel();
    super.dispose();
  }

  private reset(): void {
    const { title, request, keys, result } = this.view;
    this.cancel();
    [this.values, this.request] = [{}, request];
    const setup = request.case;
    const enter = (key: string) => (value: unknown) => {
      this.values[key] = value;
      this.change();
    };
    const words = textKeys.filter(({ key }) => valueAt(setup, key) !== undefined);
    const rows = new Map([
      ...parametersOf(setup).map(
        (each) => [each.key, parameterRow(each, valueAt(setup, each.key), enter(each.key))] as const,
      ),
      ...words.map((each) => [each.key, textRow(each, valueAt<string>(setup, each.key), enter(each.key))] as const),
    ]);
    this.controls.replaceChildren(
      element('div', { className: 'plummet-title' }, title),
      ...keys.flatMap((key) => rows.get(key) ?? []),
      element(
        'details',
        {},
        element('summary', {}, 'More parameters'),
        ...[...rows].flatMap(([key, row]) => (keys.includes(key) ? [] : [row])),
      ),
      this.similarity,
      this.toolbar(),
      toolbar(this.bar, this.status),
      this.problem,
      this.codeBox,
    );
    this.check();
    this.status.textContent = result ? 'Change a value to solve again.' : 'Press Run to solve.';
    if (result) this.results.showResult(result);
    this.results.stale = !result;
  }

  private toolbar(): HTMLElement {
    const { method, resolution, until, case: setup } = this.request;
    const methods = [...new Set([...this.services.methods, method])].map((name) => [name, methodLabels[name]] as const);
    const ends = [...new Set([until, 'near-wall', 'rebound'] as const)].map(
      (end) => [end, typeof end === 'number' ? `${end} s` : (end ?? 'default')] as const,
    );
    return toolbar(
      select('Method', methods, method, (chosen) =>
        this.change({ method: chosen, settings: chosen === method ? this.view.request.settings : undefined }),
      ),
      select(
        'Resolution',
        resolutions.map((name) => [name, name] as const),
        resolution,
        (resolution) => this.change({ resolution }),
      ),
      setup.kind === 'fall' && select('Until', ends, until, (until) => this.change({ until })),
      this.run,
      button('Reset', () => {
        this.reset();
        // The pressed button has been replaced.
        this.run.focus();
      }),
      button('Copy code', () => void this.copyCode()),
    );
  }

  private change(choices: Partial<FormRequest> = {}): void {
    this.cancel();
    this.request = { ...this.request, ...choices };
    this.results.stale = true;
    this.status.textContent = '';
    if (!this.check()) return;
    if (isQuick(this.request)) this.timer = window.setTimeout(() => this.solve(), SETTLE_MILLISECONDS);
    else this.status.textContent = 'These settings take longer: press Run to solve.';
  }

  /** Takes the entered values into the request, or says what is wrong with them. */
  private check(): boolean {
    try {
      const setup = assign(this.view.request.case, this.values);
      const speed = speedScale(setup);
      const [re, st, u] = [reynoldsNumber(setup, speed), stokesNumber(setup, speed), speed].map((value) =>
        formatNumber(value, 3),
      );
      this.request = { ...this.request, case: setup };
      this.similarity.textContent = `Reynolds number ≈ ${re}, Stokes number ≈ ${st}, at an estimated peak speed of ${u} m/s`;
      this.code.textContent = codeOf(this.request);
      this.problem.textContent = '';
    } catch (error) {
      this.problem.textContent = messageOf(error);
    }
    this.run.disabled = this.problem.textContent !== '';
    return !this.run.disabled;
  }

  private solve(): void {
    this.cancel();
    this.problem.textContent = '';
    this.status.textContent = 'Solving';
    this.setSolving(this.services.solve(this.request, (reply) => this.receive(reply)));
  }

  private receive(reply: FormReply): void {
    if ('fraction' in reply) {
      this.bar.value = reply.fraction;
      this.status.textContent = reply.note;
      return;
    }
    this.cancel();
    this.status.textContent = 'result' in reply ? reply.result.note[0].toUpperCase() + reply.result.note.slice(1) : '';
    if ('result' in reply) this.results.showResult(reply.result);
    else this.problem.textContent = reply.error;
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.solving?.cancel();
    this.setSolving(undefined);
  }

  private setSolving(solving: Solving | undefined): void {
    this.solving = solving;
    this.run.textContent = solving ? 'Stop' : 'Run';
    this.bar.hidden = !solving;
    this.bar.value = 0;
  }

  /** The code is shown and selected as well, since a browser may withhold its clipboard. */
  private async copyCode(): Promise<void> {
    this.codeBox.open = true;
    getSelection()?.selectAllChildren(this.code);
    try {
      await navigator.clipboard.writeText(this.code.textContent);
      this.status.textContent = 'Copied.';
    } catch {
      this.status.textContent = 'The code is selected below, ready to copy.';
    }
  }
}
