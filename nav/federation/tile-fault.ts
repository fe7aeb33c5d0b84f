import { NavError } from "../math/nav-error.ts";
import type { Tiling } from "./tiling.ts";

/** A tile as messages name it. */
export function nameTile(tiling: Tiling, tile: number): string {
  return `tile ${tile} (column ${tiling.column(tile)}, row ${tiling.row(tile)})`;
}

export function tileError(tiling: Tiling, tile: number, code: string, what: string, cause?: unknown): NavError {
  const facts = cause instanceof NavError ? cause.attributes : {};
  const attributes = { ...facts, tile, column: tiling.column(tile), row: tiling.row(tile) };
  const detail = cause instanceof Error ? `: ${cause.message}` : "";
  const message = `${nameTile(tiling, tile)} ${what}${detail}`;
  return new NavError(code, message, attributes, cause === undefined ? undefined : { cause });
}

/** Whether an error says that a tile could not be loaded. It concerns only whoever needed that tile. */
export function isTileFault(error: unknown): error is NavError {
  return error instanceof NavError && (error.code === "missing-tile" || error.code === "damaged-tile");
}

/** The result of `attempt`, or null if it needs a tile that cannot be loaded. */
export function unlessTileFault<Result>(attempt: () => Result): Result | null {
  try {
    return attempt();
  } catch (error) {
    if (isTileFault(error)) return null;
    throw error;
  }
}
