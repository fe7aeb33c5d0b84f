import { createHash, randomBytes } from "node:crypto";
import type { Client } from "@colyseus/core";
import { wrongType } from "../nav/math/check.ts";
import { NavError } from "../nav/math/nav-error.ts";
import { TICKET_OPTION } from "../protocol/messages.ts";
import type { Host } from "./host.ts";
import { Member } from "./member.ts";
import type { JoinData } from "./options.ts";

const TICKET = /^[\w-]{24}$/;

function readTicket(given: unknown): string {
  if (given === undefined || given === null) return randomBytes(18).toString("base64url");
  if (typeof given === "string" && TICKET.test(given)) return given;
  throw new NavError("bad-ticket", "the ticket is not one that a room gave out");
}

/** Snapshots and game code get a digest, so that they give the secret away to nobody. */
function holderOf(ticket: string): string {
  return `ticket:${createHash("sha256").update(ticket).digest("base64url")}`;
}

/** A room's members: who comes in, as which owner, and what becomes of their agents. */
export class Roster {
  members: readonly Member[] = [];
  readonly #host: Host;
  readonly #bySession = new Map<string, Member>();
  #byOwner = new Map<string, Member[]>();

  constructor(host: Host) {
    this.#host = host;
  }

  memberOf(client: Client): Member {
    const member = this.#bySession.get(client?.sessionId);
    if (!member) throw new NavError("unknown-client", "this client is not in the room");
    return member;
  }

  membersOf(owner: string): readonly Member[] {
    return this.#byOwner.get(owner) ?? [];
  }

  async admit(client: Client, options: unknown): Promise<void> {
    const { settings, faults, nav, world } = this.#host;
    const { [TICKET_OPTION]: given, ...data }: JoinData = typeof options === "object" ? { ...options } : {};
    const ticket = readTicket(given);
    const mayJoin = await faults.await("mayJoin", () => !settings.mayJoin || settings.mayJoin(nav, client, data));
    if (mayJoin !== true) throw new NavError("not-allowed", "this room does not let you join");
    const owner = await faults.await("identify", () => this.#identify(client, data, ticket));
    const member = new Member(owner, ticket, settings.limits);
    member.connect(client, this.#host.socketRules);
    this.#bySession.set(client.sessionId, member);
    this.#index();
    if (world.owners.agentsOf(owner).size === 0)
      for (let i = 0; i < settings.agentsPerClient; i++) nav.spawn({ owner });
    await faults.await("onJoin", () => settings.onJoin?.(nav, client, data));
  }

  async #identify(client: Client, data: JoinData, ticket: string): Promise<string> {
    const { settings, nav } = this.#host;
    const owner = settings.identify ? await settings.identify(nav, client, data) : holderOf(ticket);
    if (typeof owner !== "string" || owner === "") throw wrongType("identify's result", owner, "an owner's name");
    return owner;
  }

  reconnect(client: Client): void {
    const member = this.memberOf(client);
    member.connect(client, this.#host.socketRules);
    this.#host.replicator.prepareFullState?.(member);
  }

  dismiss(client: Client): void {
    const member = this.#bySession.get(client.sessionId);
    if (!member) return;
    this.#bySession.delete(client.sessionId);
    this.#index();
    this.#host.replicator.remove(member);
    this.despawnIfAbsent(member.owner);
  }

  despawnIfAbsent(owner: string): void {
    const { settings, world, isShuttingDown } = this.#host;
    if (!settings.despawnOnLeave || isShuttingDown || this.membersOf(owner).length > 0) return;
    for (const id of [...world.owners.agentsOf(owner)]) {
      // Released now, so that the same owner, back before the next step, gets new agents.
      world.owners.release(id);
      world.enqueue({ type: "despawn", id }, () => {});
    }
  }

  #index(): void {
    this.members = [...this.#bySession.values()];
    this.#byOwner = new Map();
    for (const member of this.members) this.#byOwner.set(member.owner, [...this.membersOf(member.owner), member]);
  }
}
