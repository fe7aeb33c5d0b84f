import * as assert from "uvu/assert";
import { NavError } from "../../nav/math/nav-error.ts";

/** The NavError that a call throws, or null if it throws nothing. */
export function refusalIfAny(call) {
  try {
    call();
  } catch (error) {
    if (error instanceof NavError) return error;
    throw error;
  }
  return null;
}

/** The NavError that a call must throw, with `code` if that is given. */
export function refusal(call, code?) {
  const error = refusalIfAny(call);
  assert.ok(error, `expected ${code ?? "a refusal"}`);
  if (code !== undefined) assert.is(error.code, code, error.message);
  return error;
}
