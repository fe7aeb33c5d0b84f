/** A growing table of 32-bit integers, `stride` to a record. `data` is replaced when it grows. */
export class Records {
  data: Int32Array;
  count = 0;
  readonly stride: number;

  constructor(stride: number) {
    this.stride = stride;
    this.data = new Int32Array(256 * stride);
  }

  /** Makes room for one more record, and returns where it starts in `data`. It may hold old values. */
  add(): number {
    const at = this.count++ * this.stride;
    if (at === this.data.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.data);
      this.data = larger;
    }
    return at;
  }

  /** A view of the records in use. */
  used(): Int32Array {
    return this.data.subarray(0, this.count * this.stride);
  }
}
