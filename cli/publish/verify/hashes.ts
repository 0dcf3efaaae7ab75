import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '../../../src/runs/cache/entry.js';
import { KIT } from '../kit/kit.js';
import { MANIFEST_FILE, type Manifest } from '../manifest.js';
import { INDEX_PAGE } from '../pages/addresses.js';
import { filesBelow, fileSize, isHidden, LOST_AND_FOUND } from '../paths.js';

/** Names each file that is altered, missing or not in the manifest. Hidden files, such as a repository's, are let be. */
export function checkHashes(site: string, manifest: Manifest): string[] {
  const { files } = manifest;
  const entries = filesBelow(site, KIT.modules, LOST_AND_FOUND);
  const links = entries.filter(
    (entry) =>
      lstatSync(join(site, entry)).isSymbolicLink() &&
      (!isHidden(entry) || Object.keys(files).some((file) => `${file}/`.startsWith(`${entry}/`))),
  );
  if (links.length > 0)
    return links.map((link) => `${link} is a link, which is not followed. A site holds its own files.`);

  const inside = new Set(entries);
  const listed = Object.entries(files).flatMap(([file, hash]) => {
    const path = join(site, file);
    if (!inside.has(file) || fileSize(path) === undefined) return [`${file} is missing.`];
    const content = readFileSync(path);
    if (sha256(content) === hash) return [];
    const converted = sha256(content.toString().replaceAll('\r\n', '\n')) === hash;
    const how = converted
      ? "its line endings were converted, as git's core.autocrlf does"
      : "its SHA-256 is not the manifest's";
    return [`${file} has been altered: ${how}.`];
  });
  const present = entries.filter((file) => file !== MANIFEST_FILE && !isHidden(file));
  const unlisted = [...new Set([INDEX_PAGE, ...present, ...filesOf(manifest)])].filter(
    (file) => !Object.hasOwn(files, file),
  );
  return [
    ...listed,
    ...unlisted.map((file) => `${file} has no hash in the manifest: it was not published with this site.`),
  ];
}

/** Compares the hashes of a site's scripts and styles with those that `source` has. */
export function differingAssets(files: Record<string, string>, own: Record<string, string>, source: string): string[] {
  return Object.keys({ ...files, ...own })
    .filter((file) => file.startsWith('assets/') && files[file] !== own[file])
    .map((file) => {
      if (!files[file]) return `${file} is missing.`;
      return `${file} ${own[file] ? 'has been altered: it is not that of' : 'is no part of'} ${source}.`;
    });
}

/** The files that belong to notebooks or to the introduction. */
export function filesOf({ notebooks, introduction }: Manifest): string[] {
  const own = notebooks.flatMap(({ page, notebook, runs, inputs, data }) => [
    page,
    notebook,
    ...(runs ? [runs] : []),
    ...inputs,
    ...data.flatMap(({ arrow, csv }) => [arrow, csv]),
  ]);
  return [...own, ...(introduction?.inputs ?? [])];
}
