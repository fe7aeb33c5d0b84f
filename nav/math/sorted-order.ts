const RADIX = 2048;
const SHORT_LIST = 64;

export function countUp(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}

/**
 * Indices by ascending integer key, in linear time. Equal keys stay as they are in `order`, which is used up.
 * To sort by two keys, sort by the lesser one first.
 */
export function sortedOrder(keys: ArrayLike<number>, order: Int32Array = countUp(keys.length)): Int32Array {
  const count = order.length;
  if (count <= SHORT_LIST) return sortByInsertion(keys, order);
  let min = keys[order[0]];
  let max = min;
  for (let i = 1; i < count; i++) {
    min = Math.min(min, keys[order[i]]);
    max = Math.max(max, keys[order[i]]);
  }
  let from = order;
  let to: Int32Array = new Int32Array(count);
  const digits = new Uint16Array(count);
  const starts = new Int32Array(RADIX + 1);
  // Scaling by a power of two is exact, and `&` takes the low bits of the whole part.
  for (let scale = 1; (max - min) * scale >= 1; scale /= RADIX) {
    starts.fill(0);
    for (let i = 0; i < count; i++) {
      digits[i] = ((keys[from[i]] - min) * scale) & (RADIX - 1);
      starts[digits[i] + 1]++;
    }
    for (let digit = 1; digit < RADIX; digit++) starts[digit] += starts[digit - 1];
    for (let i = 0; i < count; i++) to[starts[digits[i]]++] = from[i];
    [from, to] = [to, from];
  }
  return from;
}

function sortByInsertion(keys: ArrayLike<number>, order: Int32Array): Int32Array {
  for (let i = 1; i < order.length; i++) {
    const item = order[i];
    let at = i;
    for (; at > 0 && keys[order[at - 1]] > keys[item]; at--) order[at] = order[at - 1];
    order[at] = item;
  }
  return order;
}
