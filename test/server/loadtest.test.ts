import { test } from "uvu";
import * as assert from "uvu/assert";
import { fire } from "../../loadtest/load/http-load.ts";
import { spreadOf } from "../../loadtest/load/spread.ts";
import { cleanUp, serve } from "./harness.ts";

test.after.each(cleanUp);

test("the load test counts a 404, a wrong body and no answer as faults", async () => {
  const { url } = await serve();
  const isRight = ({ status }) => status === "ok";
  const faultsOf = async (probes) =>
    (await fire("probe", probes, { url, amount: 32, sampleInt: 20 })).faults.join("; ");
  assert.is(await faultsOf([{ path: "/health", isRight }]), "");
  assert.match(await faultsOf([{ path: "/nowhere", isRight }]), /gave 404.*no right answer/s);
  assert.match(
    await faultsOf([
      { path: "/health", isRight },
      { path: "/rooms", isRight },
    ]),
    /^\/rooms gave 200 \[\]$/,
  );
});

test("percentiles are by rank", () => {
  const samples = Array.from({ length: 200 }, (_, i) => 200 - i);
  assert.equal(spreadOf(samples), { count: 200, mean: 100.5, p50: 100, p99: 198, max: 200 });
});

test.run();
