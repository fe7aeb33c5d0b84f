import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  ceilDiv,
  ceilSqrt,
  compareProducts,
  FINE,
  fineLength,
  floorDiv,
  floorMulDiv,
  floorSqrt,
  roundDiv,
  truncDiv,
} from "../../nav/math/integer.ts";
import { Random } from "../../nav/math/random.ts";

const random = new Random(1);
/** Of up to `bits` bits, with every size as likely as another. */
const sized = (bits) => random.below(2 ** random.between(1, bits));
const signed = (bits) => (random.below(2) ? sized(bits) : 0 - sized(bits));
const bigFloor = (a, b) => a / b - (a % b < 0n ? 1n : 0n);
/** Unlike `assert.is`, tells 0 from -0. */
const same = (actual, expected) => assert.ok(Object.is(actual, Number(expected)), `${actual} is not ${expected}`);

test("divisions round as they are named, and never give -0", () => {
  for (let i = 0; i < 20_000; i++) {
    const [a, b] = [signed(50), 1 + sized(48)];
    const [bigA, bigB] = [BigInt(a), BigInt(b)];
    same(floorDiv(a, b), bigFloor(bigA, bigB));
    same(ceilDiv(a, b), -bigFloor(-bigA, bigB));
    same(truncDiv(a, b), bigA / bigB);
    same(roundDiv(a, b), bigFloor(2n * bigA + bigB, 2n * bigB));
    const part = random.below(b + 1);
    same(floorMulDiv(a, part, b), bigFloor(bigA * BigInt(part), bigB));
  }
});

test("products are compared exactly, also where they round alike", () => {
  for (let i = 0; i < 20_000; i++) {
    const [a, b] = [signed(45), signed(45)];
    const [c, d] = random.below(2) ? [a + random.between(-1, 1), b + random.between(-1, 1)] : [b + 1, a - 1];
    same(compareProducts(a, b, c, d), Math.sign(Number(BigInt(a) * BigInt(b) - BigInt(c) * BigInt(d))));
  }
  same(compareProducts(2 ** 44 + 1, 2 ** 44 - 1, 2 ** 44, 2 ** 44), -1);
});

test("square roots are exact on either side of a square", () => {
  for (let i = 0; i < 20_000; i++) {
    const root = 2 + sized(25);
    const roots = [-1, 0, 1].map((step) => [floorSqrt(root * root + step), ceilSqrt(root * root + step)]);
    assert.equal(roots.flat(), [root - 1, root, root, root, root, root + 1]);
  }
});

test("a fine length is the least integer that is not too short, even from a poor seed", () => {
  const { sqrt } = Math;
  try {
    for (const error of [1, 1 + 1e-11, 1 - 1e-11]) {
      Math.sqrt = (value) => sqrt(value) * error;
      same(fineLength(0, 0), 0);
      for (let i = 0; i < 10_000; i++) {
        const [dx, dy] = [signed(24), signed(24) || 1];
        const square = (BigInt(dx) ** 2n + BigInt(dy) ** 2n) * BigInt(FINE) ** 2n;
        const length = BigInt(fineLength(dx, dy));
        assert.ok(length ** 2n >= square && (length - 1n) ** 2n < square, `${dx}, ${dy}`);
      }
    }
  } finally {
    Math.sqrt = sqrt;
  }
});

test.run();
