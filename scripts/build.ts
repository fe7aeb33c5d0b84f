// Compiles the package into dist/ and bundles the viewer page. With --if-stale, does nothing when dist/ is newer
// than every source. Files are overwritten in place, so a server that runs from dist/ survives a build.
import { spawnSync } from "node:child_process";
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { build } from "esbuild";

const ROOT = join(import.meta.dirname, "..");
const DIST = join(ROOT, "dist");
const SOURCE_FOLDERS = ["nav", "formats", "protocol", "server", "client", "cli"];
const VIEWER = join(ROOT, "client/viewer");
const PAGE = join(DIST, "page");
/** Holds the time at which the last good build began. It lies outside dist/, which is shipped. */
const STAMP = join(ROOT, "node_modules/.cache/navstep-built");

function filesIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
}

function isStale(): boolean {
  if (!existsSync(STAMP) || !existsSync(join(DIST, "cli/main.js"))) return true;
  const builtAt = Number(readFileSync(STAMP, "utf8"));
  return SOURCE_FOLDERS.flatMap((name) => filesIn(join(ROOT, name))).some((file) => statSync(file).mtimeMs >= builtAt);
}

/** Returns whether the sources type-check. The output is written either way. */
function compile(): boolean {
  const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  const { status } = spawnSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { cwd: ROOT, stdio: "inherit" });
  const bin = join(DIST, "cli/main.js");
  if (existsSync(bin)) chmodSync(bin, 0o755);
  return status === 0;
}

/** Removes what was compiled from sources that are gone, so that it is not shipped. */
function removeOrphans(): void {
  for (const file of SOURCE_FOLDERS.flatMap((name) => filesIn(join(DIST, name)))) {
    const source = join(ROOT, relative(DIST, file)).replace(/\.(js|d\.ts)$/, ".ts");
    if (!existsSync(source)) rmSync(file, { force: true });
  }
}

async function bundleViewer(): Promise<void> {
  mkdirSync(PAGE, { recursive: true });
  for (const file of filesIn(VIEWER).filter((name) => !name.endsWith(".ts"))) {
    copyFileSync(file, join(PAGE, relative(VIEWER, file)));
  }
  if (!existsSync(join(VIEWER, "main.ts"))) return;
  await build({
    entryPoints: [join(VIEWER, "main.ts")],
    outfile: join(PAGE, "main.js"),
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    target: "es2022",
    logLevel: "warning",
  });
}

if (!process.argv.includes("--if-stale") || isStale()) {
  const startedAt = Date.now();
  const compiled = compile();
  removeOrphans();
  await bundleViewer();
  if (!compiled) process.exit(1);
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, String(startedAt));
}
