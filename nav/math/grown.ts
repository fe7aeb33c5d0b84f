/** A copy of `array` with room for at least `length` elements, at least twice as long. */
export function grown<T extends Int32Array | Float64Array | Uint8Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** The first `count` numbers, copied. A small plain array is far cheaper to make than a typed one. */
export function listOf(array: Int32Array, count: number): number[] {
  const list = new Array<number>(count);
  for (let i = 0; i < count; i++) list[i] = array[i];
  return list;
}
