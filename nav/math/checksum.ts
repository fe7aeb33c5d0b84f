const PRIME_1 = 0x9e3779b1 | 0;
const PRIME_2 = 0x85ebca77 | 0;
const PRIME_3 = 0xc2b2ae3d | 0;
const PRIME_4 = 0x27d4eb2f;
const PRIME_5 = 0x165667b1;

function rotate(bits: number, by: number): number {
  return (bits << by) | (bits >>> (32 - by));
}

function absorb(lane: number, word: number): number {
  return Math.imul(rotate((lane + Math.imul(word, PRIME_2)) | 0, 13), PRIME_1);
}

/** xxHash32 of the words' little-endian bytes, unsigned. It finds damage; it does not stop forgery. */
export function checksum(words: Int32Array, seed = 0): number {
  const { length } = words;
  let at = 0;
  let hash = (seed + PRIME_5) | 0;
  if (length >= 4) {
    let a = (seed + PRIME_1 + PRIME_2) | 0;
    let b = (seed + PRIME_2) | 0;
    let c = seed | 0;
    let d = (seed - PRIME_1) | 0;
    for (; at + 4 <= length; at += 4) {
      a = absorb(a, words[at]);
      b = absorb(b, words[at + 1]);
      c = absorb(c, words[at + 2]);
      d = absorb(d, words[at + 3]);
    }
    hash = (rotate(a, 1) + rotate(b, 7) + rotate(c, 12) + rotate(d, 18)) | 0;
  }
  hash = (hash + 4 * length) | 0;
  for (; at < length; at++) hash = Math.imul(rotate((hash + Math.imul(words[at], PRIME_3)) | 0, 17), PRIME_4);
  hash = Math.imul(hash ^ (hash >>> 15), PRIME_2);
  hash = Math.imul(hash ^ (hash >>> 13), PRIME_3);
  return (hash ^ (hash >>> 16)) >>> 0;
}
