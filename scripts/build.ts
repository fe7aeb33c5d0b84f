// Builds the package and the viewer page into dist/. With --if-stale, does nothing when dist/ is newer than every source.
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

/** Returns whether the sources type-check. The declarations are written either way. */
function declareTypes(): boolean {
  const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  const { status } = spawnSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { cwd: ROOT, stdio: "inherit" });
  return status === 0;
}

/**
 * Returns the files written. The code is bundled because V8 does not fold a constant that crosses a module's border, which
 * costs the searches a tenth of their speed or more.
 */
async function bundlePackage(): Promise<Set<string>> {
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ["nav/index.ts", "formats/index.ts", "server/index.ts", "client/index.ts", "cli/main.ts"],
    outdir: DIST,
    // As deep as server/http/viewer.ts, which finds the page from where it lies.
    chunkNames: "chunks/shared/[name]-[hash]",
    bundle: true,
    splitting: true,
    minifySyntax: true,
    packages: "external",
    format: "esm",
    platform: "neutral",
    target: "es2022",
    metafile: true,
    logLevel: "warning",
  });
  chmodSync(join(DIST, "cli/main.js"), 0o755);
  return new Set(Object.keys(metafile.outputs).map((file) => join(ROOT, file)));
}

/** Removes what earlier builds left, so that it is not shipped. */
function removeOrphans(written: ReadonlySet<string>): void {
  for (const file of [...SOURCE_FOLDERS, "chunks"].flatMap((name) => filesIn(join(DIST, name)))) {
    const isDeclaration =
      file.endsWith(".d.ts") && existsSync(join(ROOT, relative(DIST, file)).replace(/\.d\.ts$/, ".ts"));
    if (!isDeclaration && !written.has(file)) rmSync(file, { force: true });
  }
}

async function bundleViewer(): Promise<void> {
  mkdirSync(PAGE, { recursive: true });
  for (const file of filesIn(VIEWER).filter((name) => !name.endsWith(".ts"))) {
    copyFileSync(file, join(PAGE, relative(VIEWER, file)));
  }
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
  const isTyped = declareTypes();
  removeOrphans(await bundlePackage());
  await bundleViewer();
  if (!isTyped) process.exit(1);
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, String(startedAt));
}
