/** A cell's vertices at the reference corners (0,0), (1,0), (0,1), (1,1). */
export type Quadrilateral = [number, number, number, number];

/** Numbers (order + 1)² nodes per cell, first coordinate fastest, so that neighbours share those of their edge. */
export function numberNodes(cells: Quadrilateral[], order: number): { nodes: number; cellNodes: Int32Array } {
  const width = order + 1;
  const cellNodes = new Int32Array(cells.length * width ** 2);
  const firstOnEdge = new Map<number, number>();
  const vertices = cells.reduce((most, cell) => Math.max(most, ...cell), 0) + 1;
  let nodes = 0;

  /** The node `step` along an edge; a vertex is an edge to itself. */
  const onEdge = (from: number, to: number, step: number): number => {
    if (step === 0 || step === order) [from, to, step] = step === 0 ? [from, from, 1] : [to, to, 1];
    if (from > to) [from, to, step] = [to, from, order - step];
    let first = firstOnEdge.get(from * vertices + to);
    if (first === undefined) {
      firstOnEdge.set(from * vertices + to, (first = nodes));
      nodes += from === to ? 1 : order - 1;
    }
    return first + step - 1;
  };

  let next = 0;
  for (const [a, b, c, d] of cells) {
    for (let j = 0; j < width; j++) {
      for (let i = 0; i < width; i++) {
        if (j === 0 || j === order) cellNodes[next++] = j === 0 ? onEdge(a, b, i) : onEdge(c, d, i);
        else if (i === 0 || i === order) cellNodes[next++] = i === 0 ? onEdge(a, c, j) : onEdge(b, d, j);
        else cellNodes[next++] = nodes++;
      }
    }
  }
  return { nodes, cellNodes };
}

/** The places, among a cell's width² nodes, of those on a side: ξ = 0, ξ = 1, η = 0 or η = 1. */
export function nodesOnSide(width: number, side: number): number[] {
  const end = (side % 2) * (width - 1);
  return Array.from({ length: width }, (_, k) => (side < 2 ? k * width + end : end * width + k));
}
