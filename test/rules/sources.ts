// The shipped source files, and what each imports.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { ROOT } from "../support/needs.ts";

export const SHIPPED = ["nav", "formats", "protocol", "server", "client", "cli"];

export interface Source {
  /** From the repository's root, with forward slashes. */
  readonly path: string;
  readonly text: string;
}

export function sourcesIn(...folders: string[]): Source[] {
  return folders
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => `${folder}/${name}`))
    .filter((path) => path.endsWith(".ts"))
    .map((path) => ({ path: path.replaceAll("\\", "/"), text: readFileSync(join(ROOT, path), "utf8") }));
}

/** Of types and on demand too. A file is given by its path from the root, a package by its specifier. */
export function importsOf({ path, text }: Source): string[] {
  const found = text.matchAll(/(?:^(?:import|export)\b[^";]*\bfrom |^import |\bimport\()"([^"]+)"/gm);
  return Array.from(found, ([, name]) => (name.startsWith(".") ? posix.join(posix.dirname(path), name) : name));
}
