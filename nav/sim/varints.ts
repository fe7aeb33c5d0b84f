// Integers of up to 52 bits, seven bits a byte, low bits first, with the sign in the lowest. Most state is small numbers.
import { floorDiv } from "../math/integer.ts";
import { NavError } from "../math/nav-error.ts";

const MAX_BYTES = 8;

export class VarintWriter {
  #bytes = new Uint8Array(1024);
  #length = 0;
  readonly #count = [0];

  /** Writes the first `count` values. */
  writeAll(values: readonly number[], count: number): void {
    let at = this.#length;
    if (at + count * MAX_BYTES > this.#bytes.length) {
      const old = this.#bytes;
      this.#bytes = new Uint8Array(2 * (at + count * MAX_BYTES));
      this.#bytes.set(old);
    }
    const bytes = this.#bytes;
    for (let i = 0; i < count; i++) {
      const value = values[i];
      let folded = (value << 1) ^ (value >> 31);
      if ((value << 2) >> 2 !== value) {
        let large = value < 0 ? -2 * value - 1 : 2 * value;
        for (; large > 0x3fff_ffff; large = floorDiv(large, 128)) bytes[at++] = (large % 128) + 128;
        folded = large | 0;
      }
      for (; folded > 127; folded >>= 7) bytes[at++] = folded | 128;
      bytes[at++] = folded;
    }
    this.#length = at;
  }

  writeList(values: readonly number[]): void {
    this.#count[0] = values.length;
    this.writeAll(this.#count, 1);
    this.writeAll(values, values.length);
  }

  /** What was written. It is good until the next write, which starts afresh. */
  finish(): Uint8Array {
    const written = this.#bytes.subarray(0, this.#length);
    this.#length = 0;
    return written;
  }
}

export class VarintReader {
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get isAtEnd(): boolean {
    return this.#at === this.#bytes.length;
  }

  read(): number {
    let folded = 0;
    for (let scale = 1; this.#at < this.#bytes.length && scale <= Number.MAX_SAFE_INTEGER; scale *= 128) {
      const byte = this.#bytes[this.#at++];
      folded += (byte & 127) * scale;
      if (byte > 127) continue;
      if (!Number.isSafeInteger(folded)) break;
      const value = folded % 2 === 0 ? floorDiv(folded, 2) : -1 - floorDiv(folded, 2);
      // Engines keep a 32-bit integer unboxed only if it is made as one.
      return (value | 0) === value ? value | 0 : value;
    }
    throw new NavError("bad-number", "a number is cut short or too long");
  }

  readList(): number[] {
    const length = this.read();
    if (length < 0 || length > this.#bytes.length - this.#at) throw new NavError("bad-number", "a list is cut short");
    const list: number[] = [];
    while (list.length < length) list.push(this.read());
    return list;
  }
}
