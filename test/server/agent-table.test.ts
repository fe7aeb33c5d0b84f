import { Decoder, Encoder, schema, t } from "@colyseus/schema";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Random } from "../../nav/math/random.ts";
import { readPose } from "../../protocol/pose.ts";
import { NavAgent } from "../../protocol/state.ts";
import { AgentTable } from "../../server/replication/agent-table.ts";

const Crowd = schema({ agents: t.array(NavAgent) }, "Crowd");

test("the schema's own decoder reads the patches, and its encoder sees the same values", () => {
  const random = new Random(1);
  const any = (reach) => (random.below(3) === 0 ? 0 : random.between(-reach, reach));
  const [state, patched, late] = [new Crowd(), new Crowd(), new Crowd()];
  const encoder = new Encoder(state);
  const decoder = new Decoder(patched);
  const table = new AgentTable();
  // Enough for references of one, two and three bytes, and for every buffer to grow.
  const rows = Array.from({ length: 300 }, (_, row) => row);
  const idOf = (row) => row * 14_000_000;
  for (const row of rows) {
    table.store(idOf(row), 0, 0, 0, 0, 0, 0);
    state.agents.push(new NavAgent());
    table.attach(row, state.agents[row]);
    table.addWatchers(row, 1);
  }
  decoder.decode(encoder.encode());
  encoder.discardChanges();

  const valuesIn = (crowd) => Array.from(crowd.agents, (fields) => [...Object.values(readPose(fields)), fields.status]);
  const expected = valuesIn(state);
  for (const reach of [10, 40_000, 2_000_000_000, 10, 10]) {
    table.clearChanges();
    for (const row of rows.filter(() => random.below(4) > 0)) {
      expected[row] = [any(reach), any(reach), any(reach), any(900), any(128), random.below(6)];
      table.store(idOf(row), ...expected[row]);
    }
    decoder.decode(table.gather(rows));
    assert.equal(valuesIn(patched), expected);
  }
  for (const row of rows) table.refresh(row);
  assert.not(encoder.hasChanges);
  new Decoder(late).decode(encoder.encodeAll());
  assert.equal(valuesIn(late), expected);

  table.clearChanges();
  for (const row of rows) table.store(idOf(row), ...expected[row]);
  assert.is(table.gather(rows).length, 0, "what has not changed costs nothing");
});

test.run();
