import { Decoder, Encoder } from "@colyseus/schema";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Random } from "../../nav/math/random.ts";
import { MAX_INT32, MIN_INT32 } from "../../nav/math/units.ts";
import { readPose, writePose } from "../../protocol/pose.ts";
import { NavAgent } from "../../protocol/state.ts";

/** Sends poses through the real encoder, and returns what came out and the bytes that it took. */
function wire() {
  const sent = new NavAgent();
  const received = new NavAgent();
  const encoder = new Encoder(sent);
  const decoder = new Decoder(received);
  return (pose) => {
    writePose(sent, pose);
    const patch = encoder.encode();
    decoder.decode(patch);
    encoder.discardChanges();
    return { pose: readPose(received), bytes: patch.length };
  };
}

test("no value wraps or is rounded, at the edges of every field", () => {
  const send = wire();
  const random = new Random(1);
  const coordinates = [0, 1, -1, 32_767, 32_768, -32_767, -32_768, 65_536, 16_777_217, MAX_INT32, MIN_INT32];
  const precisions = [0, 127, 128, -128, -129, 255, 256, -256, 70_000, -768_000_001];
  const any = (values) => values[random.below(values.length)];
  for (let i = 0; i < 3000; i++) {
    const [x, y, z] = [0, 1, 2].map(() => any(coordinates));
    const pose = { x, y, z, precisionX: any(precisions), precisionY: any(precisions) };
    assert.equal(send(pose).pose, pose);
  }
});

test("a step costs 8 bytes of fields, or 11 on a slope, and standing costs none", () => {
  const send = wire();
  const pose = { x: 2_000_000_000, y: -2_000_000_000, z: 100_000, precisionX: 5, precisionY: -5 };
  send(pose);
  assert.is(send(pose).bytes, 0);
  assert.is(send({ ...pose, x: pose.x + 20, y: pose.y - 9, precisionX: -100, precisionY: 77 }).bytes, 8);
  assert.is(send({ ...pose, z: pose.z + 3 }).bytes, 11);
});

test.run();
