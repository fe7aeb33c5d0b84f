import { floorDiv } from "./integer.ts";

const TWO_32 = 4_294_967_296;

/** Scrambles 32 bits, one to one (the finaliser of MurmurHash3). */
export function mix32(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** A seeded generator whose whole state is one unsigned 32-bit integer. Not for secrets. */
export class Random {
  state: number;

  constructor(seed: number) {
    this.state = mix32(seed);
  }

  uint32(): number {
    this.state = (this.state + 0x9e3779b9) >>> 0;
    return mix32(this.state);
  }

  /** Uniform from 0 to `count` - 1, for a count up to 2^52. */
  below(count: number): number {
    const span = TWO_32 * (1 << 20);
    const fair = floorDiv(span, count) * count;
    for (;;) {
      const draw = (this.uint32() >>> 12) * TWO_32 + this.uint32();
      if (draw < fair) return draw % count;
    }
  }

  /** Uniform from `min` to `max`, both included. */
  between(min: number, max: number): number {
    return min + this.below(max - min + 1);
  }
}
