// node examples/coin-rush/player.ts [URL] [COINS]: a player that runs for the coin until it has enough.
import { Client } from "@colyseus/sdk";
import { attachNav } from "navstep/client";
import type { RushState } from "./room.ts";

const [url = "ws://127.0.0.1:2567", coins = "3"] = process.argv.slice(2);

const room = await new Client(url).joinOrCreate<RushState>("rush");
const nav = await attachNav(room);
const [me] = nav.ownAgents;
let goal = { x: -1, y: -1 };

async function runForCoin(): Promise<void> {
  const score = room.state.scores.get(room.sessionId) ?? 0;
  console.log(`score: ${score}`);
  if (score >= Number(coins)) return nav.leave();
  goal = { x: room.state.coinX, y: room.state.coinY };
  room.send("sprint");
  await nav.move(me, goal);
}

// The goal is the coin's place as this player knows it, so a coin that has moved was taken by someone.
const coinHasMoved = () => room.state.coinX !== goal.x || room.state.coinY !== goal.y;
const stopWatching = nav.on("update", () => {
  if (!coinHasMoved()) return;
  if ((room.state.scores.get(room.sessionId) ?? 0) >= Number(coins)) stopWatching();
  void runForCoin();
});
nav.on("blocked", runForCoin);
await runForCoin();
