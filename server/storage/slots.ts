// Rooms that save themselves are numbered: nav-0, nav-1… The number is the room's id and its snapshot's key, so a
// room that comes back, in whichever process, finds its snapshot and is found by its clients.
//
// A lease in the presence keeps two rooms off one number, from before the load until after the last save. A set
// there names the rooms that did not end of their own accord: those are resumed first.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { matchMaker } from "@colyseus/core";

const LEASE_SECONDS = 3;
const RENEW_MS = 1000;
const POLL_MS = 25;

const leaseKey = (id: string) => `navstep:lease:${id}`;
const openKey = (roomName: string) => `navstep:open:${roomName}`;

export function slotId(roomName: string, number: number): string {
  return `${roomName.replace(/[^\w-]/g, "_")}-${number}`;
}

async function runningIds(roomName: string): Promise<Set<string>> {
  return new Set((await matchMaker.query({ name: roomName })).map((room) => room.roomId));
}

async function lostIds(roomName: string): Promise<string[]> {
  const open = await matchMaker.presence.smembers(openKey(roomName));
  const running = await runningIds(roomName);
  return open.filter((id) => !running.has(id)).sort();
}

/** Waits out a holder that is starting, saving or dead. False if a room with this id turns out to run. */
async function lease(id: string): Promise<boolean> {
  const { presence } = matchMaker;
  for (const deadline = Date.now() + 2000 * LEASE_SECONDS; Date.now() < deadline; await sleep(POLL_MS)) {
    if (await matchMaker.getRoomById(id)) return false;
    if (await presence.exists(leaseKey(id))) continue;
    if ((await presence.hincrbyex(leaseKey(id), "claims", 1, LEASE_SECONDS)) === 1) return true;
  }
  return false;
}

async function leaseFirstFree(roomName: string): Promise<string> {
  for (const id of await lostIds(roomName)) if (await lease(id)) return id;
  const running = await runningIds(roomName);
  for (let number = 0; ; number++) {
    const id = slotId(roomName, number);
    if (!running.has(id) && (await lease(id))) return id;
  }
}

export interface Slot {
  readonly id: string;
  /** A room that is handed over, as its process shuts down, is resumed by another as if it were lost. */
  release(handOver: boolean): Promise<void>;
}

/** `onTaken` is called if this process stalls for so long that another resumes the room. */
export async function claimSlot(roomName: string, onTaken: () => void): Promise<Slot> {
  const { presence } = matchMaker;
  const id = await leaseFirstFree(roomName);
  const holder = randomUUID();
  let isHeld = true;
  // All is written anew each time, since Redis may have restarted empty.
  const renew = async () => {
    const found = (await presence.hget(leaseKey(id), "holder")) ?? holder;
    if (!isHeld) return;
    if (found !== holder) {
      isHeld = false;
      return onTaken();
    }
    await Promise.all([
      presence.hset(leaseKey(id), "holder", holder),
      presence.hincrbyex(leaseKey(id), "claims", 1, LEASE_SECONDS),
      presence.sadd(openKey(roomName), id),
    ]);
  };
  await renew();
  // The presence logs its own connection errors.
  const renewal = setInterval(() => renew().catch(() => {}), RENEW_MS).unref();
  return {
    id,
    async release(handOver) {
      clearInterval(renewal);
      if (!isHeld) return;
      isHeld = false;
      if (!handOver) await presence.srem(openKey(roomName), id);
      await presence.del(leaseKey(id));
    },
  };
}

/** Starts the rooms of processes that are gone again, from their snapshots. */
export async function resumeLostRooms(roomName: string): Promise<void> {
  for (const id of await lostIds(roomName)) {
    if (matchMaker.state !== matchMaker.MatchMakerState.READY) return;
    if (await matchMaker.presence.exists(leaseKey(id))) continue;
    // A room that was only closing has left the set by the time that its lease is gone.
    if ((await lostIds(roomName)).includes(id)) await matchMaker.createRoom(roomName, {});
  }
}
