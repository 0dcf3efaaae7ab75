import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readManifest, serializeManifest } from '#cli/publish/manifest.js';
import { sha256 } from '#src/runs/cache/entry.js';

export function replaceIn(path, from, to) {
  const text = readFileSync(path, 'utf8');
  expect(text).toContain(from);
  writeFileSync(path, text.replace(from, to));
}

/** Renews every hash and the checksum, after an edit of the manifest if one is given. */
export function reseal(site, edit = () => {}) {
  const { manifest } = readManifest(site);
  edit(manifest);
  for (const file of Object.keys(manifest.files)) manifest.files[file] = sha256(readFileSync(join(site, file)));
  writeFileSync(join(site, 'manifest.json'), serializeManifest(manifest));
}
