import { Decoder, Encoder, schema, t } from "@colyseus/schema";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Random } from "../../nav/math/random.ts";
import { readPose } from "../../protocol/pose.ts";
import { NavAgent } from "../../protocol/state.ts";
import { AgentPatches, AgentSlot } from "../../server/replication/agent-patches.ts";

const Crowd = schema({ agents: t.array(NavAgent) }, "Crowd");

test("the schema's own decoder reads the patches, and its encoder sees the same values", () => {
  const random = new Random(1);
  const any = (reach) => (random.below(3) === 0 ? 0 : random.between(-reach, reach));
  const [state, patched, late] = [new Crowd(), new Crowd(), new Crowd()];
  const encoder = new Encoder(state);
  const decoder = new Decoder(patched);
  // Enough for ids of one, two and three bytes, and for the buffer to grow.
  const agents = Array.from({ length: 300 }, () => ({
    slot: new AgentSlot(state.agents[state.agents.push(new NavAgent()) - 1]),
  }));
  decoder.decode(encoder.encode());
  encoder.discardChanges();

  const patches = new AgentPatches();
  const expected = agents.map(({ slot }) => ({ ...readPose(slot.fields), status: 0 }));
  const valuesIn = (crowd) => Array.from(crowd.agents, (fields) => ({ ...readPose(fields), status: fields.status }));
  for (const reach of [10, 40_000, 2_000_000_000, 10, 10]) {
    patches.clear();
    for (const [i, { slot }] of agents.entries()) {
      if (random.below(4) === 0) continue;
      expected[i] = {
        x: any(reach),
        y: any(reach),
        z: any(reach),
        precisionX: any(900),
        precisionY: any(128),
        status: random.below(6),
      };
      patches.write(slot, expected[i], expected[i].status);
    }
    decoder.decode(patches.gather(agents));
    assert.equal(valuesIn(patched), expected);
    assert.not(encoder.hasChanges);
  }
  new Decoder(late).decode(encoder.encodeAll());
  assert.equal(valuesIn(late), expected);
  patches.clear();
  assert.is(patches.gather(agents).length, 0);
});

test.run();
