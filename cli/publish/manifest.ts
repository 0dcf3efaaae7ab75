import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { resolutions } from '../../src/analysis/comparison.js';
import { scalarQuantities } from '../../src/analysis/references.js';
import { InputError } from '../../src/errors.js';
import { sha256 } from '../../src/runs/cache/entry.js';
import type { ComparisonEntry } from '../../src/views/comparison/entries.js';
import { fileSize } from './paths.js';

export const MANIFEST_FILE = 'manifest.json';
export const SITE_FORMAT = 'plummet-site';
export const SITE_VERSION = 2;
const MAX_MANIFEST_BYTES = 20e6;

/** A path within the site, with forward slashes on every system. */
const sitePath = z
  .string()
  .refine((path) => path.split('/').every((part) => !/^\.{0,2}$|\\/.test(part)), 'must stay inside the site');

const reference = z.number().nullable();
const result: z.ZodType<ComparisonEntry> = z.object({
  benchmark: z.string().nullable(),
  label: z.string(),
  variant: z.string(),
  method: z.custom<ComparisonEntry['method']>((name) => typeof name === 'string'),
  resolution: z.enum(resolutions),
  origin: z.enum(['computed', 'recorded']),
  dof: z.number(),
  quantity: z.enum(scalarQuantities),
  unit: z.string(),
  value: z.number(),
  converged: reference,
  paper: reference,
  measured: reference,
});

const figureData = z.object({
  /** The cell's place in the notebook and the figure's among that cell's figures, both from 1. */
  cell: z.int(),
  figure: z.int(),
  table: z.string(),
  arrow: sitePath,
  csv: sitePath,
});

const publishedNotebook = z.object({
  name: z.string(),
  title: z.string(),
  summary: z.string(),
  /** Tables and figures of the paper, as the notebook's metadata names them. */
  reproduces: z.array(z.string()),
  page: sitePath,
  notebook: sitePath,
  /** The code of each parameter's value as it was run, and the values among them that `--set` gave. */
  parameters: z.record(z.string(), z.string()),
  overrides: z.record(z.string(), z.unknown()),
  /** Copies of the local files that it read, and the folder that stands for the notebook's own among them. */
  inputs: z.array(sitePath),
  folder: sitePath,
  data: z.array(figureData),
  results: z.array(result),
  /** The runs that it solved. Sites of version 1 kept none. */
  runs: sitePath.optional(),
  seconds: z.number(),
});

/** The text of a folder's index.md, with the files that it shows or links to. */
const introduction = publishedNotebook.pick({ inputs: true, folder: true }).extend({ text: z.string() });

const manifest = z.object({
  format: z.literal(SITE_FORMAT),
  version: z.literal([1, SITE_VERSION]),
  created: z.string(),
  versions: z.record(z.string(), z.string()),
  /** Of Plummet's checkout; null for an installed package. */
  commit: z.object({ hash: z.string(), modified: z.boolean() }).nullable(),
  machine: z.object({ platform: z.string(), arch: z.string(), cpu: z.string(), cores: z.int(), memory: z.number() }),
  introduction: introduction.optional(),
  notebooks: z.array(publishedNotebook),
  /** Notebooks still to come. A finished site has none. */
  pending: z.array(z.string()),
  /** The SHA-256 of every other file. */
  files: z.record(sitePath, z.string()),
});

export type Manifest = z.infer<typeof manifest>;
export type PublishedNotebook = z.infer<typeof publishedNotebook>;
export type Introduction = z.infer<typeof introduction>;
export type FigureData = z.infer<typeof figureData>;

/** No file can list its own hash, so the manifest ends in a checksum of all that comes before. */
export function serializeManifest(content: Manifest): string {
  return `${JSON.stringify({ ...content, checksum: sha256(JSON.stringify(content)) }, null, 2)}\n`;
}

/** `intact` tells whether the content matches its checksum. */
export function readManifest(site: string): { manifest: Manifest; intact: boolean } {
  const path = join(site, MANIFEST_FILE);
  const { checksum, ...content } = parseManifestFile(path);
  if (content.format !== SITE_FORMAT) throw new InputError(`${path} is not the manifest of a Plummet site.`);
  if (typeof content.version === 'number' && content.version > SITE_VERSION) {
    throw new InputError(
      `${path} has format version ${content.version}; this release reads ${SITE_VERSION}. Update Plummet.`,
    );
  }
  const parsed = manifest.safeParse(content);
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw new InputError(`${path} is damaged at ${issue.path.join('.')}: ${issue.message}.`);
  }
  return { manifest: parsed.data, intact: checksum === sha256(JSON.stringify(content)) };
}

function parseManifestFile(path: string): Record<string, unknown> {
  const size = fileSize(path);
  if (size !== undefined && lstatSync(path).isSymbolicLink())
    throw new InputError(`${path} is a link, which is not followed. A site holds its own manifest.`);
  if (size === undefined) throw new InputError(`There is no ${path}. Give the folder that plummet publish wrote.`);
  if (size > MAX_MANIFEST_BYTES)
    throw new InputError(`${path} is larger than the limit of ${MAX_MANIFEST_BYTES / 1e6} MB.`);
  try {
    return { ...JSON.parse(new TextDecoder().decode(readFileSync(path))) };
  } catch (error) {
    throw new InputError(`${path} is damaged: ${(error as Error).message}`);
  }
}
