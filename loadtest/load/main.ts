// npm run loadtest: a server, bots and autocannon, all on loopback. It exits 1 on any wrong answer.
import { Command } from "commander";
import { integer } from "../../cli/arguments.ts";
import { growthOf, reportOf } from "./report.ts";
import { type Outcome, runPlan } from "./run.ts";

interface Flags {
  readonly map?: string;
  readonly agents: number[];
  readonly avoiding: number;
  readonly bots: number;
  readonly viewRadius: number;
  readonly seconds: number;
  readonly httpSeconds: number;
}

const counts = (text: string) => text.split(",").map(integer(1, 200_000));

const flags = new Command("npm run loadtest --")
  .option("--map <file>", "a map at 100 units a metre (default: a generated town, 512 m square)")
  .option("--agents <counts>", "walking agents; a list such as 1000,5000 gives one run for each", counts, [10_000])
  .option("--avoiding <percent>", "the share of them that avoid each other", integer(0, 100), 20)
  .option("--bots <count>", "SDK clients", integer(1, 2000), 100)
  .option("--view-radius <units>", "how far a bot sees", integer(1, 3_000_000), 3000)
  .option("--seconds <seconds>", "how long the room is measured", integer(2, 3600), 20)
  .option("--http-seconds <seconds>", "how long each query route is loaded, or 0 for no HTTP", integer(0, 600), 5)
  .parse()
  .opts<Flags>();

const outcomes: Outcome[] = [];
for (const agents of flags.agents) {
  const outcome = await runPlan({
    ...flags,
    map: flags.map,
    agents,
    avoiding: Math.round((agents * flags.avoiding) / 100),
  });
  console.log(reportOf(outcome).join("\n"));
  outcomes.push(outcome);
}
if (outcomes.length > 1) console.log(growthOf(outcomes).join("\n"));
if (outcomes.some(({ faults }) => faults.length > 0)) process.exitCode = 1;
