import { pack } from "msgpackr";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { MAX_GROUP_SIZE, MAX_OBSTACLE_POINTS } from "../../protocol/messages.ts";
import { readHello, readOrder } from "../../protocol/requests.ts";

const refusal = (pattern) => (error) => error.code === "bad-message" && pattern.test(error.message);

test("a bad order is refused with the field at fault", () => {
  const cyclic = { type: "moveGroup", x: 0, y: 0, ids: [] };
  cyclic.ids.push(cyclic);
  const cases = [
    [undefined, /^order: /],
    ["move", /^order: /],
    [{ type: "spawn", id: 1, x: 0, y: 0 }, /^order\.type: /],
    [{ type: "move", id: 1, x: 0.5, y: 0 }, /^order\.x: /],
    [{ type: "move", id: 1, x: 0, y: 2 ** 31 }, /^order\.y: /],
    [{ type: "move", id: 1, x: 0, y: 0, z: Number.NaN }, /^order\.z: /],
    [{ type: "move", id: -1, x: 0, y: 0 }, /^order\.id: /],
    [{ type: "move", id: "1", x: 0, y: 0 }, /^order\.id: /],
    [{ type: "move", id: 1, x: 0, y: 0, speed: 9 }, /speed/],
    [{ type: "moveGroup", ids: [], x: 0, y: 0 }, /^order\.ids: /],
    [{ type: "moveGroup", ids: Array(MAX_GROUP_SIZE + 1).fill(0), x: 0, y: 0 }, /512/],
    [{ type: "placeObstacle", id: 1, points: [0, 0, 1, 0, 0, 1] }, /"id"/],
    [cyclic, /^order\.ids\.0: /],
  ];
  for (const [order, pattern] of cases) assert.throws(() => readOrder(order), refusal(pattern), String(pattern));
});

test("a refusal does not echo a long message back", () => {
  assert.throws(
    () => readOrder({ type: "stop", id: 0, ["k".repeat(3000)]: 1 }),
    (error) => error.message.length <= 200,
  );
});

test("the largest orders fit a 4 KB frame", () => {
  const far = -(2 ** 31);
  const orders = [
    { type: "moveGroup", ids: Array(MAX_GROUP_SIZE).fill(2 ** 32 - 1), x: far, y: far, z: far },
    { type: "placeObstacle", points: Array(2 * MAX_OBSTACLE_POINTS).fill(far), z: far },
  ];
  for (const order of orders) {
    assert.equal(readOrder(order), order);
    assert.ok(pack(order).length + 32 < 4096);
  }
});

test("a client of another protocol version is told the server's", () => {
  assert.throws(() => readHello({ version: 2 }), refusal(/version 1 of the protocol/));
});

test.run();
