// MATLAB's version 7.3, which is HDF5.
import { resolve } from 'node:path';
import { Dataset, File, Group, ready, Reference, type Entity } from 'h5wasm/node';
import { DEEPEST, type Fields, type MatValue, type Numbers } from './mat-values.js';
import { MOST_UNPACKED, tooLargeUnpacked } from './unpacking.js';

/** What a cell costs of the limit on size, however little it holds. */
const CELL_BYTES = 256;

export async function readHdf5(path: string): Promise<Fields> {
  // Without this the library prints its errors, and throws none.
  (await ready).activate_throwing_error_handler();
  const file = new File(resolve(path), 'r');
  try {
    return new Reader(file).fieldsOf(file, 0);
  } finally {
    file.close();
  }
}

class Reader {
  private room = MOST_UNPACKED;

  constructor(private readonly file: File) {}

  fieldsOf(group: Group, depth: number): Fields {
    const names = group.keys().filter((name) => !name.startsWith('#'));
    return new Map(names.map((name) => [name, this.valueOf(group.get(name), depth + 1)]));
  }

  private valueOf(entity: Entity | object | null, depth: number): MatValue {
    this.spend(CELL_BYTES);
    if (!(entity instanceof Group || entity instanceof Dataset) || depth > DEEPEST) return { kind: 'other' };
    const { attrs } = entity;
    if ('MATLAB_object_decode' in attrs) return { kind: 'object' };
    if ('MATLAB_empty' in attrs || 'MATLAB_sparse' in attrs) return { kind: 'other' };
    if (entity instanceof Group) return { kind: 'structure', fields: this.fieldsOf(entity, depth) };

    const size = entity.shape?.toReversed() ?? [];
    this.spend(size.reduce((bytes, length) => bytes * length, entity.metadata.size));
    const { value } = entity;
    if (Array.isArray(value) && value[0] instanceof Reference) {
      const items = value.map((item) => this.valueOf(this.file.dereference(item as Reference), depth + 1));
      return { kind: 'cells', size, items };
    }
    if (!ArrayBuffer.isView(value)) return { kind: 'other' };
    if (attrs.MATLAB_class?.value !== 'char') return { kind: 'numbers', size, values: value as Numbers['values'] };
    return { kind: 'text', text: String.fromCharCode(...(value as Uint16Array).subarray(0, 500)) };
  }

  private spend(bytes: number): void {
    this.room -= bytes;
    if (this.room < 0) throw tooLargeUnpacked();
  }
}
