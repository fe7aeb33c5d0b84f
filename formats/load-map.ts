// Each reader is imported when its format is met, so that a program pays only for the libraries that it uses.
import type { Federation } from "../nav/federation/federation.ts";
import { createGround } from "../nav/ground/create-ground.ts";
import { NavError } from "../nav/math/nav-error.ts";
import { Mesh } from "../nav/mesh/mesh.ts";
import type { Format, Source } from "./detect-format.ts";
import { openFederationFile } from "./federation-file.ts";
import { gridFaces, ringFaces, type ScaledFaces } from "./flat-maps.ts";
import { trianglesOf } from "./load-triangles.ts";
import { inFile } from "./map-error.ts";
import { type LoadMapOptions, readMapOptions, warnerFor, warnOfUnusedOptions } from "./map-options.ts";
import { modelMesh } from "./model-mesh.ts";
import { readMovingAi } from "./moving-ai.ts";
import { readPath, withSource } from "./open-source.ts";
import { readPolyanya } from "./polyanya.ts";
import { polyanyaFaces } from "./polyanya-faces.ts";
import { readRings } from "./rings.ts";

export interface OpenedMap {
  readonly map: Mesh | Federation;
  readonly format: Format;
  /** Null for a .nav file, which is in units already. */
  readonly scale: number | null;
}

async function flatFaces(path: string, source: Source, options: LoadMapOptions): Promise<ScaledFaces> {
  switch (source.format) {
    case "moving-ai":
      return gridFaces(readMovingAi(source.text), options);
    case "png": {
      const { readPng } = await import("./png.ts");
      return gridFaces(readPng(source.bytes, options.invert ?? false, warnerFor(options)), options);
    }
    case "polyanya":
      return polyanyaFaces(readPolyanya(source.text), options);
    case "tiled": {
      const { tiledMapFaces } = await import("./tiled/tiled-faces.ts");
      return tiledMapFaces(path, source.document, options);
    }
    case "rings":
      return ringFaces(readRings(source.document), options);
    default:
      throw new Error(`${source.format} is not a flat format`);
  }
}

/** The map in a file that has been read already. */
export async function mapOf(path: string, source: Source, options: LoadMapOptions): Promise<OpenedMap> {
  const { format } = source;
  const triangles = await trianglesOf(path, source, options);
  if (triangles) return { map: await modelMesh(triangles, options), format, scale: triangles.scale };
  warnOfUnusedOptions(options, format);
  if (source.format === "nav")
    return { map: Mesh.load(source.bytes, { onWarning: options.onWarning }), format, scale: null };
  const { faces, scale } = await flatFaces(path, source, options);
  if (faces) return { map: Mesh.fromGround(createGround(faces)), format, scale };
  const advice = format === "png" && !options.invert ? "; if dark is ground, use --invert (invert: true)" : "";
  throw new NavError("no-ground", `all of it is blocked${advice}`);
}

/** As `loadMap`, with the format that was found and the scale that was used. */
export async function openMap(path: string | URL, options: LoadMapOptions = {}): Promise<OpenedMap> {
  const file = readPath(path);
  const checked = readMapOptions(options);
  const federation = await inFile(file, () => openFederationFile(file, checked));
  if (federation) return { map: federation, format: "nav", scale: null };
  return withSource(file, checked, (source) => mapOf(file, source, checked));
}

/** Reads a map in any known format, which is told from its content. Rejects with a NavError that names the file. */
export async function loadMap(path: string | URL, options: LoadMapOptions = {}): Promise<Mesh | Federation> {
  return (await openMap(path, options)).map;
}
