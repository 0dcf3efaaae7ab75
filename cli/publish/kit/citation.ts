import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import type { Provenance } from '../provenance.js';
import { openingOf } from '../pages/prose.js';
import type { Source } from '../sources.js';

export const CITATION_FILE = 'CITATION.cff';

/** nbformat's `metadata.authors`. */
const authorsSchema = z.array(z.object({ name: z.string().min(1) })).catch([]);

/** The CITATION.cff that lies beside the notebooks, or else one made from them. */
export function citationOf(sources: Source[], { created, versions }: Provenance): string | Buffer {
  const own = sources.map(({ folder }) => join(folder, CITATION_FILE)).find(existsSync);
  if (own) return readFileSync(own);
  const names = sources.flatMap(({ notebook }) =>
    authorsSchema.parse(notebook.metadata.authors).map(({ name }) => name),
  );
  const authors = names.length > 0 ? [...new Set(names)] : ['The authors of these notebooks'];
  const titles = sources.map(({ notebook, name }) => openingOf(notebook).title || name);
  // JSON's strings are YAML's too.
  const quoted = JSON.stringify;
  return `cff-version: 1.2.0
message: "If you use these results, cite this site, and the paper and software below."
type: dataset
title: ${quoted(titles.length === 1 ? titles[0] : `${titles[0]}, and other notebooks`)}
date-released: "${created.slice(0, 10)}"
authors:
${authors.map((name) => `  - name: ${quoted(name)}`).join('\n')}
references:
  - type: article
    title: "Falling balls in a viscous fluid with contact: Comparing numerical simulations with experimental data"
    authors:
      - { given-names: Henry, name-particle: von, family-names: Wahl }
      - { given-names: Thomas, family-names: Richter }
      - { given-names: Stefan, family-names: Frei }
      - { given-names: Thomas, family-names: Hagemeier }
    journal: Physics of Fluids
    year: 2021
    doi: 10.1063/5.0037971
  - type: software
    title: Plummet
    version: ${quoted(versions.plummet)}
    license: MIT
    authors:
      - name: "The Plummet contributors"
`;
}
