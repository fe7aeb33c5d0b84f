import { access, constants, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { openFederationFile } from "../../formats/federation-file.ts";
import { mapOf } from "../../formats/load-map.ts";
import { bakeOptionsFor, type Triangles, trianglesOf } from "../../formats/load-triangles.ts";
import { inFile } from "../../formats/map-error.ts";
import { modelMesh } from "../../formats/model-mesh.ts";
import { withSource } from "../../formats/open-source.ts";
import { fileError } from "../../formats/read-file.ts";
import { writeFileWhole } from "../../formats/write-file.ts";
import { type BakeSettings, readBakeOptions } from "../../nav/build/bake/options.ts";
import type { FederationOptions } from "../../nav/federation/assembly.ts";
import { Federation } from "../../nav/federation/federation.ts";
import { NavError } from "../../nav/math/nav-error.ts";
import { MAX_COORDINATE } from "../../nav/math/units.ts";
import type { Mesh } from "../../nav/mesh/mesh.ts";
import { Shape } from "../../nav/mesh/shape.ts";
import { loadOptionsFrom, type MapFlags } from "../map-options.ts";
import { printJson, printLines, printWarning } from "../messages.ts";
import { bakeLevel } from "./bake-level.ts";
import { Progress } from "./progress.ts";
import { TileCache } from "./tile-cache.ts";

/** Leaves room for the last ground tile within 32 bits. */
const WORLD_LIMIT = 2_140_000_000;

export interface BakeFlags extends MapFlags {
  readonly output: string;
  readonly radius?: readonly number[];
  readonly shape: "octagon" | "square";
  readonly tileStep?: number;
  readonly overlap?: number;
  readonly workers?: number;
  readonly cache?: string | false;
  readonly json?: boolean;
}

interface Run {
  readonly flags: BakeFlags;
  readonly layout: FederationOptions | null;
  readonly cache: TileCache | null;
  readonly progress: Progress;
  readonly warn: (message: string) => void;
}

interface Made {
  readonly map: Mesh | Federation;
  readonly scale: number | null;
  /** Only for level geometry. */
  readonly baking?: { readonly settings: BakeSettings; readonly tilesBaked: number; readonly tilesReused: number };
}

function layoutFrom({ tileStep, overlap, radius = [] }: BakeFlags, shapes: readonly Shape[]): FederationOptions | null {
  if (tileStep === undefined) {
    if (overlap !== undefined) throw new NavError("conflicting-options", "--overlap needs --tile-step");
    return null;
  }
  return { tileStep, overlap: overlap ?? Math.max(Math.ceil(tileStep / 8), ...radius.map((size) => 2 * size)), shapes };
}

/** Refuses an output that cannot be written before the work, and not after it. Returns whether it is a plain file. */
async function checkOutput(file: string, output: string): Promise<boolean> {
  const [source, old] = await Promise.all([file, output].map((path) => stat(path).catch(() => null)));
  return inFile(output, async () => {
    if (old?.isDirectory()) throw new NavError("bad-output", "it is a folder: name a file, such as level.nav");
    if (old && source && old.ino === source.ino && old.dev === source.dev && !/\.nav$/i.test(output)) {
      throw new NavError("bad-output", "it is the map itself, which would be lost: name a .nav file");
    }
    if (old && !old.isFile()) return false;
    await access(dirname(output), constants.W_OK).catch((error) => Promise.reject(fileError("written", error)));
    return true;
  });
}

async function fromLevel(level: Triangles, { flags, warn, ...plan }: Run): Promise<Made> {
  const { scale, metre, isOnItsSide } = level;
  const settings = readBakeOptions(bakeOptionsFor(loadOptionsFrom(flags).bake, metre));
  if (isOnItsSide) warn(`it seems to lie on its side: try --up ${flags.up === "z" ? "y" : "z"}`);
  const { map, ...tiles } = await bakeLevel(level, { ...plan, settings, workers: flags.workers });
  if (map) return { map, scale, baking: { settings, ...tiles } };
  const { agentHeight, maxSlope, voxelSize } = settings;
  const used = `--scale ${scale} --agent-height ${agentHeight} --max-slope ${maxSlope} --voxel-size ${voxelSize}`;
  throw new NavError("no-ground", `baking found no ground with ${used}`, { scale, agentHeight, maxSlope, voxelSize });
}

async function readMap(file: string, run: Run): Promise<Made> {
  const { flags, layout, warn } = run;
  const options = { ...loadOptionsFrom(flags), onWarning: ({ message }: { message: string }) => warn(message) };
  const federation = await inFile(file, () => openFederationFile(file, options));
  if (federation) return { map: federation, scale: null };
  return withSource(file, options, async (source, checked): Promise<Made> => {
    const triangles = await trianglesOf(file, source, checked, layout ? WORLD_LIMIT : MAX_COORDINATE);
    if (!triangles) return mapOf(file, source, checked);
    if (checked.bake ?? triangles.isLevel) return fromLevel(triangles, run);
    return { map: await modelMesh(triangles, checked), scale: triangles.scale };
  });
}

function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

function report({ map, scale, baking }: Made, bytes: number, { output, radius = [], shape, json }: BakeFlags): void {
  const isFederation = map instanceof Federation;
  if (json) {
    const kind = isFederation ? { kind: "federation", tileCount: map.tileCount } : { kind: "mesh" };
    printJson({ output, bytes, ...kind, scale, shape, radii: radius, ...baking });
    return;
  }
  const lines: string[] = [];
  if (baking) {
    const { agentHeight, stepHeight, maxSlope, voxelSize } = baking.settings;
    lines.push(
      `level geometry at scale ${scale}: agent height ${agentHeight}, step ${stepHeight}, slope ${maxSlope}, voxel ${voxelSize}`,
      `baked ${count(baking.tilesBaked, "tile")}, and reused ${baking.tilesReused}`,
    );
  }
  const kind = isFederation ? `a federation of ${count(map.tileCount, "tile")}` : "a mesh";
  const prepared = radius.length > 0 ? `, prepared for ${shape}s of radius ${radius.join(", ")}` : "";
  printLines([...lines, `wrote ${output}: ${kind}${prepared}, ${count(bytes, "byte")}`]);
}

export async function runBake(file: string, flags: BakeFlags, release: string): Promise<void> {
  const shapes = (flags.radius ?? []).map((radius) => Shape[flags.shape](radius));
  const layout = layoutFrom(flags, shapes);
  const isPlainFile = await checkOutput(file, flags.output);
  const progress = new Progress(process.stderr);
  const warn = (message: string): void => {
    progress.clear();
    printWarning({ message });
  };
  const folder = flags.cache ?? (isPlainFile && `${flags.output}.tiles`);
  const cache = folder === false ? null : new TileCache(folder, release, warn);
  try {
    progress.show("reading");
    const made = await readMap(file, { flags, layout, cache, progress, warn });
    let { map } = made;
    if (layout && !made.baking) {
      if (map instanceof Federation)
        throw new NavError("conflicting-options", `${file} is a federation already: leave out --tile-step`);
      progress.show("cutting into tiles");
      map = Federation.fromMesh(map, layout);
    }
    for (const [i, shape] of shapes.entries()) {
      progress.show(`preparing for radius ${flags.radius?.[i]}`);
      map.prepare(shape);
    }
    progress.show("writing");
    const bytes = map.save();
    await writeFileWhole(flags.output, bytes);
    if (made.baking) await cache?.prune();
    progress.clear();
    if (isPlainFile || flags.json) report({ ...made, map }, bytes.length, flags);
  } finally {
    progress.clear();
  }
}
