import { defaultMethod } from '../../../src/methods/registry.js';
import type { BenchmarkName } from '../../../src/analysis/benchmark.js';
import { resolutions } from '../../../src/analysis/comparison.js';
import { benchmarkReferences, quantityNames, type ScalarQuantity } from '../../../src/analysis/references.js';
import { presetNames } from '../../../src/cases/catalogue.js';
import { farthest, methodLabel, type ComparisonEntry } from '../../../src/views/comparison/entries.js';
import { withSubscript } from '../../../src/views/comparison/layout.js';
import { benchmarkTitles } from '../../../src/views/comparison/sheets.js';
import { markup, type Html } from '../../../src/views/html.js';
import { differenceSize } from '../../../src/views/numbers.js';
import type { PublishedNotebook } from '../manifest.js';
import { urlOf } from '../paths.js';

const paperItems: Record<BenchmarkName, string[]> = {
  stationary: ['Table 6'],
  'moving-sphere': ['Table 7', 'Figure 7'],
  ptfe6: ['Table 4', 'Figure 3'],
  rubber22: ['Table 5', 'Figure 4'],
};

/** Fall and bounce are judged apart: one is reproduced to digits, the other depends on the contact model. */
export const phases: Record<string, ScalarQuantity[]> = {
  force: ['force'],
  'peak force': ['forceMax', 'timeOfMax'],
  fall: ['tStar', 'vStar', 'fStar'],
  bounce: ['tContact', 'tJump', 'dJump'],
};

const grades = [0.001, 0.01, 0.1];

/** Which of the paper's results the site reproduces, and how closely. False if it touches none of them. */
export function scorecard(notebooks: PublishedNotebook[]): Html | false {
  const entries = notebooks.flatMap(({ results }) => results);
  const groups = presetNames.flatMap((benchmark) => {
    const isOwn = (entry: ComparisonEntry): boolean => entry.benchmark === benchmark;
    const home = notebooks.find(({ results }) => results.some(isOwn));
    if (!home) return [];
    return markup`<tbody><tr><th scope="rowgroup" colspan="6"><a href="${urlOf(home.page)}">${benchmarkTitles[benchmark]}</a>
<small>${paperItems[benchmark].join(', ')}</small></th></tr>
${methodRows(benchmark, entries.filter(isOwn))}</tbody>`;
  });
  if (groups.length === 0) return false;
  return markup`<p>How closely these notebooks reproduce the paper of von Wahl, Richter, Frei and Hagemeier
(<a href="https://doi.org/10.1063/5.0037971">doi:10.1063/5.0037971</a>). Each number is the largest relative difference among
a row’s quantities, beside the quantity that has it.</p>
<p>${grades.map((limit, grade) => markup`<span class="grade-${grade}">within ${100 * limit} %</span> `)}<span class="grade-3">beyond</span></p>
<section class="html" tabindex="0"><table class="scorecard">
<thead><tr><th>Method</th><th>Result</th><th>Run</th><th>From the paper</th><th>From converged</th><th>From experiment</th></tr></thead>
${groups}</table></section>
${otherItems(notebooks)}
<p class="small">A run at one of the paper’s resolutions is compared with that row of its table, any other with its best value by the same method.
Converged values come from an independent solver. Recorded runs were computed beforehand and are read from the package.</p>`;
}

/** Figures for which the paper gives no numbers to compare with. */
function otherItems(notebooks: PublishedNotebook[]): Html | false {
  const scored = Object.values(paperItems).flat();
  const links = notebooks
    .filter((notebook) => !isChanged(notebook))
    .flatMap(({ reproduces, page }) =>
      reproduces.filter((item) => !scored.includes(item)).map((item) => markup`<a href="${urlOf(page)}">${item}</a>`),
    );
  const list = links.map((link, index) => markup`${index > 0 && ', '}${link}`);
  return links.length > 0 && markup`<p>Also reproduced, with no table in the paper to measure against: ${list}.</p>`;
}

/** Whether a notebook compares runs, and none of them is a case of the paper. */
export function isChanged({ results }: PublishedNotebook): boolean {
  return results.length > 0 && results.every(({ benchmark }) => benchmark === null);
}

function methodRows(benchmark: BenchmarkName, entries: ComparisonEntry[]): Html[] {
  const printed = benchmarkReferences(benchmark).flatMap(({ method, youngsModulus }) =>
    method ? [methodLabel(method, youngsModulus)] : [],
  );
  return [...new Set([...printed, ...entries.map(({ label }) => label)])].flatMap((label) => {
    const rows = Object.entries(phases).flatMap(([phase, quantities]) =>
      representatives(entries.filter((entry) => entry.label === label && quantities.includes(entry.quantity))).map(
        (run) => runCells(phase, run),
      ),
    );
    if (rows.length === 0) rows.push(markup`<td colspan="5" class="absent">not reproduced on this site</td>`);
    return rows.map((cells, index) => markup`<tr><td>${index === 0 && label}</td>${cells}</tr>\n`);
  });
}

/**
 * The entries of the run nearest to the paper's finest resolution, chosen without regard to how well it agrees.
 * The default method's own elements are not the paper's, so its finest run with those stands beside it.
 */
export function representatives(entries: ComparisonEntry[]): ComparisonEntry[][] {
  const rank = ({ resolution, variant }: ComparisonEntry): number =>
    (variant ? 0.5 : 0) - resolutions.indexOf(resolution);
  const ranked = entries.toSorted((a, b) => rank(a) - rank(b));
  const ownElements = ranked.find(
    ({ method, resolution }) => method === defaultMethod && !resolution.startsWith('paper'),
  );
  return [...new Set([ranked[0], ownElements])]
    .filter((chosen) => chosen !== undefined)
    .map((chosen) =>
      ranked.filter(({ resolution, variant }) => resolution === chosen.resolution && variant === chosen.variant),
    );
}

function runCells(phase: string, run: ComparisonEntry[]): Html {
  const { resolution, origin, variant } = run[0];
  const cells = (['paper', 'converged', 'measured'] as const).map((reference) => {
    const worst = farthest(run, reference);
    return worst ? markup`<td>${gradedDifference(worst)}</td>` : markup`<td class="absent">–</td>`;
  });
  return markup`<td>${phase}</td><td title="${variant}">${resolution} <small>${origin}</small></td>${cells}`;
}

export function gradedDifference({ quantity, difference }: { quantity: ScalarQuantity; difference: number }): Html {
  const grade = grades.filter((limit) => Math.abs(difference) > limit).length;
  const symbol = withSubscript(quantityNames[quantity].symbol);
  return markup`<span class="grade-${grade}">${differenceSize(difference)}</span> <small>${symbol}</small>`;
}
