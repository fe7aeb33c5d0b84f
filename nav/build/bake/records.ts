/** A growing table of 32-bit integers, `stride` to a record. `data` is replaced when it grows. */
export class Records {
  data: Int32Array;
  count = 0;
  readonly stride: number;

  constructor(stride: number, data: Int32Array) {
    this.stride = stride;
    this.data = data;
  }

  /** Makes room for more records, and returns where the first starts in `data`. They may hold old values. */
  add(count = 1): number {
    const at = this.count * this.stride;
    this.count += count;
    if (this.count * this.stride > this.data.length) this.#grow();
    return at;
  }

  #grow(): void {
    const larger = new Int32Array(2 * this.count * this.stride);
    larger.set(this.data);
    this.data = larger;
  }

  /** A view of the records in use. */
  used(): Int32Array {
    return this.data.subarray(0, this.count * this.stride);
  }
}

/**
 * Working memory that is made when first asked for, and then serves every bake, since fresh megabytes for each tile
 * keep the garbage collector busy. It holds old values. A table that outgrows it moves out, so no more is ever kept.
 */
export function sharedMemory(length: number): () => Int32Array {
  let memory: Int32Array | undefined;
  return () => {
    memory ??= new Int32Array(length);
    return memory;
  };
}
