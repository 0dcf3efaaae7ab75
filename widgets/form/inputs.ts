import type { Parameter } from '../../src/cases/parameters.js';
import type { Range } from '../../src/views/format.js';
import { clamp } from '../../src/views/ranges.js';
import { formatNumber } from '../../src/views/text.js';
import { element } from '../common/dom.js';

type Value = number | number[];

const SLIDER_STEPS = 100;

/** How far a slider reaches to either side, as a factor. The others halve and double. */
const REACH: Record<string, number> = { 'fluid.viscosity': 10, 'ball.youngsModulus': 10, 'ball.roughness': 10 };

/** A row of the form: name, slider, number and unit. A box that holds no number gives NaN. */
export function parameterRow(parameter: Parameter, initial: Value, change: (value: Value) => void): HTMLElement {
  const { key, label, unit, min, max } = parameter;
  const limits = `${formatNumber(min)} to ${formatNumber(max)} ${unit}`.trim();
  const boxes = [initial].flat().map((value, axis) =>
    element('input', {
      type: 'number',
      step: 'any',
      min: String(min),
      max: String(max),
      value: String(value),
      ariaLabel: Array.isArray(initial) ? `${label}, ${'xyz'[axis]}` : label,
    }),
  );
  const report = (): void =>
    change(Array.isArray(initial) ? boxes.map((box) => box.valueAsNumber) : boxes[0].valueAsNumber);
  for (const box of boxes) box.addEventListener('input', report);
  const slider = Array.isArray(initial) ? undefined : sliderFor(parameter, initial, boxes[0], report);
  return element(
    'div',
    { className: 'plummet-parameter' },
    element('span', { title: key }, label),
    element('span', { className: 'plummet-inputs' }, slider, ...boxes),
    element('span', {}, unit),
    element('span', { className: 'plummet-limits' }, limits),
  );
}

/** A row for a word or a formula. The case's check says what is wrong with it. */
export function textRow(
  { key, label }: { key: string; label: string },
  initial: string,
  change: (text: string) => void,
): HTMLElement {
  const box = element('input', { type: 'text', value: initial, spellcheck: false, ariaLabel: label });
  box.addEventListener('input', () => change(box.value));
  return element('div', { className: 'plummet-parameter plummet-text' }, element('span', { title: key }, label), box);
}

/** Logarithmic about the first value. The box beside it takes any value within the limits. */
function sliderFor(
  { key, label, min, max }: Parameter,
  initial: number,
  box: HTMLInputElement,
  report: () => void,
): HTMLElement | undefined {
  if (initial === 0) return undefined;
  const reach = REACH[key] ?? 2;
  const [least, most] = [initial / reach, initial * reach].map((end) => clamp(end, min, max)) as Range;
  const slider = element('input', {
    type: 'range',
    min: '0',
    max: String(SLIDER_STEPS),
    ariaLabel: `${label}, slider`,
  });
  const follow = (): void => {
    const step = (SLIDER_STEPS * Math.log(box.valueAsNumber / least)) / Math.log(most / least);
    if (Number.isFinite(step)) slider.value = String(Math.round(step));
    slider.ariaValueText = box.value;
  };
  box.addEventListener('input', follow);
  slider.oninput = () => {
    const value = least * (most / least) ** (slider.valueAsNumber / SLIDER_STEPS);
    slider.ariaValueText = box.value = String(clamp(Number(value.toPrecision(3)), min, max));
    report();
  };
  follow();
  return slider;
}
