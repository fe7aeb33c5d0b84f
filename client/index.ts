export type { NavEvents } from "./events.ts";
export type { DrawnPosition } from "./interpolation.ts";
export { attachNav, type JoinOptions, joinNav } from "./join.ts";
export type { NavClient, Target } from "./nav-client.ts";
export type { AttachOptions } from "./session.ts";
