import { Analysis } from './analysis.js';
import { dissect, type Part } from './dissection.js';
import { Front } from './front.js';
import type { ElementPattern } from './pattern.js';

/** The symbolic factorisation. The tree's shape is fixed; the unknowns of its fronts follow the pattern's indices. */
export class AssemblyTree {
  /** Children before parents, so the root is last. */
  readonly fronts: Front[] = [];
  readonly leafOf: Front[];
  private readonly analysis: Analysis;

  constructor(pattern: ElementPattern) {
    this.leafOf = new Array<Front>(pattern.offsets.length - 1);
    this.addFront(dissect(pattern));
    this.analysis = new Analysis(pattern, this.fronts);
    this.analysis.update();
  }

  get root(): Front {
    return this.fronts[this.fronts.length - 1];
  }

  /** Takes note that one of the element's indices has become `unknown`. */
  noteEdit(element: number, unknown: number): void {
    this.leafOf[element].reshape();
    if (unknown >= 0) this.analysis.ownerOf(unknown)?.reshape();
  }

  /**
   * The fronts to factorise, children first: the stale ones, and the subtrees whose complements they need and lack.
   * The complements beside a stale path are retained from now on, as the next change is likely to be near this one.
   */
  schedule(): Front[] {
    if (this.root.reshaped) this.analysis.update();
    const schedule: Front[] = [];
    const visit = (front: Front, changed: boolean): void => {
      front.stale = true;
      for (const child of front.children) {
        const beside = changed && !child.stale;
        if (child.stale || !child.retained) visit(child, child.stale);
        if (beside) child.retained = true;
      }
      schedule.push(front);
    };
    if (this.root.stale) visit(this.root, true);
    return schedule;
  }

  private addFront(part: Part): Front {
    const children = part.children.map((child) => this.addFront(child));
    const front = new Front(this.fronts.length, part.elements, children);
    for (const element of part.elements) this.leafOf[element] = front;
    this.fronts.push(front);
    return front;
  }
}
