import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { tableToIPC, type Table } from 'apache-arrow';
import * as z from 'zod';
import { InputError } from '../../errors.js';
import { toCsv } from '../../tables/csv.js';
import { remove, writeAtomically } from '../atomic.js';
import { loadRun, saveRun } from '../folder.js';
import { checkFolderSize, sizeOf } from '../limits.js';
import { readManifest } from '../manifest.js';
import { failure, resultOf, type Member, type MemberResult } from './member.js';

const SWEEP_FORMAT = { format: 'plummet.sweep', version: 1, mostBytes: 64 * 2 ** 20 };
const NOTE_BYTES = 2 ** 20;

const memberSchema = z.looseObject({ choices: z.looseObject({}), id: z.hex().optional() });

/** Small files beside a member's run: what to solve, its Slurm job, and why it left no run. */
type Note = 'request.json' | 'job.txt' | 'error.txt';

/** A sweep on disk: `sweep.json`, the table, and a run folder for each member. All that is known of it is here. */
export class SweepFolder {
  readonly path: string;

  constructor(path: string) {
    this.path = resolve(path);
  }

  writeMembers(members: Member[]): void {
    const listed = members.map(({ id, case: setup, choices, refusal }) => ({ id, case: setup, choices, refusal }));
    const content = { format: SWEEP_FORMAT.format, version: SWEEP_FORMAT.version, members: listed };
    writeAtomically([[join(this.path, 'sweep.json'), `${JSON.stringify(content, null, 2)}\n`]]);
  }

  async readMembers(): Promise<Member[]> {
    const schema = z.looseObject({ members: z.array(memberSchema) });
    const { members } = await readManifest(join(this.path, 'sweep.json'), SWEEP_FORMAT, schema);
    const tables = members.flatMap(({ id }) => (id === undefined ? [] : this.tablesOf(id)));
    checkFolderSize(this.path, 'sweep', tables);
    return members as unknown as Member[];
  }

  writeTable(table: Table): void {
    writeAtomically([
      [join(this.path, 'sweep.arrow'), tableToIPC(table, 'file')],
      [join(this.path, 'sweep.csv'), toCsv(table)],
    ]);
  }

  writeResult(id: string, { run, error = '' }: MemberResult): void {
    this.forgetResult(id);
    if (run) saveRun(run, this.memberPath(id));
    else this.writeNote(id, 'error.txt', error);
  }

  async readResult(id: string): Promise<MemberResult | undefined> {
    if (existsSync(this.memberPath(id, 'run.json'))) return loadRun(this.memberPath(id)).then(resultOf, failure);
    const error = this.readNote(id, 'error.txt');
    return error === undefined ? undefined : failure(error);
  }

  forgetResult(id: string): void {
    for (const name of ['run.json', 'error.txt']) remove(this.memberPath(id, name));
  }

  writeNote(id: string, name: Note, text: string): void {
    writeAtomically([[this.memberPath(id, name), text]]);
  }

  readNote(id: string, name: Note): string | undefined {
    const path = this.memberPath(id, name);
    if (sizeOf(path) > NOTE_BYTES) throw new InputError(`${path} is larger than the limit of 1 MB.`);
    return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
  }

  private tablesOf(id: string): string[] {
    const fields = this.memberPath(id, 'fields');
    const names = existsSync(fields) ? readdirSync(fields).filter((name) => name.endsWith('.arrow')) : [];
    return [this.memberPath(id, 'trajectory.arrow'), ...names.map((name) => join(fields, name))];
  }

  memberPath(id: string, name = ''): string {
    return join(this.path, 'members', id, name);
  }
}
