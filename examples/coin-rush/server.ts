// node examples/coin-rush/server.ts [PORT]
import type { AddressInfo } from "node:net";
import { defineRoom, defineServer } from "colyseus";
import { navRoutes } from "navstep/server";
import { RushRoom } from "./room.ts";

const server = defineServer({
  rooms: { rush: defineRoom(RushRoom) },
  express: (app) => void app.use(navRoutes()),
  greet: false,
});

// Without the address, Colyseus listens on every interface.
await server.listen(Number(process.argv[2] ?? 2567), "127.0.0.1");
const address = server.transport.server?.address() as AddressInfo;
console.log(`Coin rush is ready at ws://127.0.0.1:${address.port}`);
