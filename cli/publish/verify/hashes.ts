import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '../../../src/runs/cache/entry.js';
import { MANIFEST_FILE, type Manifest } from '../manifest.js';
import { filesBelow, fileSize, isHidden } from '../paths.js';

/** Names each file that is altered, missing or not in the manifest. Hidden files, such as a repository's, are let be. */
export function checkHashes(site: string, { files, notebooks }: Manifest): string[] {
  const listed = Object.entries(files).flatMap(([file, hash]) => {
    const path = join(site, file);
    if (fileSize(path) === undefined) return [`${file} is missing.`];
    const content = readFileSync(path);
    if (sha256(content) === hash) return [];
    const converted = sha256(content.toString().replaceAll('\r\n', '\n')) === hash;
    const how = converted
      ? "its line endings were converted, as git's core.autocrlf does"
      : "its SHA-256 is not the manifest's";
    return [`${file} has been altered: ${how}.`];
  });
  const used = notebooks.flatMap(({ page, notebook, inputs, data }) => [
    page,
    notebook,
    ...inputs,
    ...data.flatMap(({ arrow, csv }) => [arrow, csv]),
  ]);
  const present = filesBelow(site).filter((file) => file !== MANIFEST_FILE && !isHidden(file));
  const unlisted = [...new Set([...present, ...used])].filter((file) => !Object.hasOwn(files, file));
  return [
    ...listed,
    ...unlisted.map((file) => `${file} has no hash in the manifest: it was not published with this site.`),
  ];
}
