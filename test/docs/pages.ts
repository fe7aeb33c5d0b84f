// The README and the pages under docs/.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/needs.ts";

const FENCE = /^( *)```(\w*)[^\n]*\n([\s\S]*?)^ *```$/gm;

const markdownIn = (folder: string, recursive: boolean) =>
  readdirSync(join(ROOT, folder), { recursive })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name));

export const PAGES = [...markdownIn(".", false), ...markdownIn("docs", true), ...markdownIn("examples", true)].sort();

export const textOf = (page: string) => readFileSync(join(ROOT, page), "utf8").replaceAll("\r\n", "\n");

export const withoutBlocks = (text: string) => text.replace(FENCE, "");

export function typeScriptBlocks(text: string): { line: number; code: string }[] {
  return Array.from(text.matchAll(FENCE))
    .filter(([, , language]) => language === "ts" || language === "typescript")
    .map((match) => ({ line: text.slice(0, match.index).split("\n").length, code: match[3] }));
}
