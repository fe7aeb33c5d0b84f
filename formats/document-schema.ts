import type { ZodType } from "zod";
import { badMap } from "./map-error.ts";

/** Checks parsed JSON or XML against a schema. The error names the first field at fault, as in `nodes[3].scale`. */
export function checkDocument<Shape>(name: string, schema: ZodType<Shape>, document: unknown): Shape {
  const result = schema.safeParse(document);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const field = name + path.map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`)).join("");
  throw badMap(`${field}: ${message.replace(/^Invalid input: /, "")}`, { field });
}
