import { checkLimit, MAX_DOCUMENT_BYTES } from "./limits.ts";
import { decoding } from "./map-error.ts";

// Strings are matched so that what is in them is passed over. An unclosed string or comment runs to the end.
const STRING_OR_COMMENT = /"[^"\\]*(?:\\.[^"\\]*)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
const STRING_OR_LAST_COMMA = /"[^"\\]*(?:\\.[^"\\]*)*"?|,(?=\s*[\]}])/g;

function blankUnlessString(match: string): string {
  return match.startsWith('"') ? match : match.replace(/[^\n]/g, " ");
}

/** Comments and trailing commas, which hand-written files have, are allowed. */
export function parseJson(text: string): unknown {
  checkLimit("bytes of JSON", text.length, MAX_DOCUMENT_BYTES);
  return decoding("the JSON", () => {
    try {
      return JSON.parse(text);
    } catch {
      return JSON.parse(
        text.replace(STRING_OR_COMMENT, blankUnlessString).replace(STRING_OR_LAST_COMMA, blankUnlessString),
      );
    }
  });
}

/** A field under its own name or, as C# serialisers write it, in another case. */
export function fieldOf(object: unknown, name: string): unknown {
  if (typeof object !== "object" || object === null || Array.isArray(object)) return undefined;
  const key = name in object ? name : Object.keys(object).find((candidate) => candidate.toLowerCase() === name);
  return key === undefined ? undefined : (object as Record<string, unknown>)[key];
}
