// The ground in a .nav file. Both layers are stored, so that loading only has to check them. The checks are the
// facts that walks rely on in order to end: convex pieces, twins that agree, and a wall at every vertex of a cell.
import { assembleGround } from "../ground/create-ground.ts";
import { doubleFaceArea, turnFromSide } from "../ground/faces.ts";
import { type Cells, type Faces, type Ground, previousEdge, WALL } from "../ground/ground.ts";
import { turnFromEdge } from "../ground/locate.ts";
import { type Container, damaged, type Section } from "../math/container.ts";
import { nextSide } from "../math/triangulation.ts";
import { MAX_COORDINATE } from "../math/units.ts";

/** Areas are summed modulo this, which keeps the sums exact. */
const AREA_MODULUS = 1_000_000_000_000_037;

export function groundSections({
  faces,
  firstEdge,
  edgeX,
  edgeY,
  edgeTwin,
  cellFace,
}: Ground): Record<string, Section> {
  const { corners, twins, sections, surfaces } = faces;
  return { corners, twins, sections, surfaces, firstEdge, edgeX, edgeY, edgeTwin, cellFace };
}

export function readGround(file: Container): Ground {
  const faces = readFaces(file);
  const cells = readCells(file, faces.sections.length);
  checkCellShapes(cells);
  checkCellTwins(cells);
  checkLayersAgree(faces, cells);
  return assembleGround(faces, cells);
}

function fault(part: "face" | "cell", index: number, reason: string): Error {
  return damaged("mesh", `${part} ${index} ${reason}`, { [part]: index });
}

function readCoordinates(file: Container, name: string, length?: number): Int32Array {
  const values = file.section(name, Int32Array, length);
  for (let i = 0; i < values.length; i++) {
    if (Math.abs(values[i]) > MAX_COORDINATE)
      throw damaged("mesh", `${name}[${i}] is out of range`, { name, index: i });
  }
  return values;
}

function readFaces(file: Container): Faces {
  const sections = file.section("sections", Int32Array);
  const count = sections.length;
  const corners = readCoordinates(file, "corners", 9 * count);
  const twins = file.section("twins", Int32Array, 3 * count);
  const faces = { corners, twins, sections, surfaces: file.section("surfaces", Int32Array, count) };
  for (let face = 0; face < count; face++) {
    if (doubleFaceArea(faces, face) <= 0) throw fault("face", face, "has no area");
    for (let side = 3 * face; side < 3 * face + 3; side++) {
      const twin = twins[side];
      if (twin === WALL) continue;
      const end = 3 * nextSide(side);
      if (twins[twin] !== side || corners[3 * twin] !== corners[end] || corners[3 * twin + 1] !== corners[end + 1]) {
        throw fault("face", face, "does not meet its neighbour");
      }
    }
  }
  return faces;
}

function readCells(file: Container, faceCount: number): Cells {
  const cellFace = file.section("cellFace", Int32Array);
  const cellCount = cellFace.length;
  const firstEdge = file.section("firstEdge", Int32Array, cellCount + 1);
  if (cellCount === 0 || firstEdge[0] !== 0) throw damaged("mesh", "it has no first cell");
  const edgeCount = firstEdge[cellCount];
  const edgeX = readCoordinates(file, "edgeX", edgeCount);
  const edgeY = readCoordinates(file, "edgeY", edgeCount);
  const edgeTwin = file.section("edgeTwin", Int32Array, edgeCount);
  const edgeNext = new Int32Array(edgeCount);
  const edgeCell = new Int32Array(edgeCount);
  for (let cell = 0; cell < cellCount; cell++) {
    const first = firstEdge[cell];
    const end = firstEdge[cell + 1];
    if (end < first + 3 || end > edgeCount) throw fault("cell", cell, "has a wrong number of edges");
    if (cellFace[cell] < 0 || cellFace[cell] >= faceCount) throw fault("cell", cell, "lies on no face");
    for (let edge = first; edge < end; edge++) {
      edgeNext[edge] = edge + 1 === end ? first : edge + 1;
      edgeCell[edge] = cell;
    }
  }
  return { cellCount, firstEdge, edgeX, edgeY, edgeNext, edgeTwin, edgeCell, cellFace };
}

/** A polygon that only turns left is convex if it has just one lowest corner; a star has two. */
function checkCellShapes(cells: Cells): void {
  const { cellCount, firstEdge, edgeX, edgeY, edgeNext } = cells;
  for (let cell = 0; cell < cellCount; cell++) {
    let lowestCorners = 0;
    for (let edge = firstEdge[cell]; edge < firstEdge[cell + 1]; edge++) {
      const corner = edgeNext[edge];
      const after = edgeNext[corner];
      if (turnFromEdge(cells, edge, edgeX[after], edgeY[after]) <= 0) throw fault("cell", cell, "is not convex");
      if (edgeY[edge] >= edgeY[corner] && edgeY[after] > edgeY[corner]) lowestCorners++;
    }
    if (lowestCorners !== 1) throw fault("cell", cell, "is not convex");
  }
}

function checkCellTwins(cells: Cells): void {
  const { edgeX, edgeY, edgeNext, edgeTwin, edgeCell } = cells;
  for (let edge = 0; edge < edgeTwin.length; edge++) {
    const twin = edgeTwin[edge];
    const end = edgeNext[edge];
    if (twin !== WALL && (edgeTwin[twin] !== edge || edgeX[twin] !== edgeX[end] || edgeY[twin] !== edgeY[end])) {
      throw fault("cell", edgeCell[edge], "does not meet its neighbour");
    }
  }
  let besideWalls = 0;
  for (let wall = 0; wall < edgeTwin.length; wall++) {
    if (edgeTwin[wall] !== WALL) continue;
    for (let edge = wall; edge !== WALL; edge = edgeTwin[previousEdge(cells, edge)]) besideWalls++;
  }
  if (besideWalls !== edgeTwin.length) throw damaged("mesh", "a vertex of its cells is on no wall");
}

/** Two convex polygons share area unless an edge of one has the other wholly on its right. */
function sharesArea({ corners }: Faces, face: number, cells: Cells, cell: number): boolean {
  const at = 9 * face;
  let sidesWithCellOnLeft = 0;
  for (let edge = cells.firstEdge[cell]; edge < cells.firstEdge[cell + 1]; edge++) {
    let hasFaceOnLeft = false;
    for (let i = 0; i < 3; i++) {
      hasFaceOnLeft ||= turnFromEdge(cells, edge, corners[at + 3 * i], corners[at + 3 * i + 1]) > 0;
      if (turnFromSide(corners, 3 * face + i, cells.edgeX[edge], cells.edgeY[edge]) > 0) sidesWithCellOnLeft |= 1 << i;
    }
    if (!hasFaceOnLeft) return false;
  }
  return sidesWithCellOnLeft === 0b111;
}

function checkLayersAgree(faces: Faces, cells: Cells): void {
  const { cellCount, firstEdge, edgeX, edgeY, cellFace } = cells;
  const addArea = (sum: number, area: number): number => sum + area - (sum + area < AREA_MODULUS ? 0 : AREA_MODULUS);
  let faceArea = 0;
  let cellArea = 0;
  for (let face = 0; face < faces.sections.length; face++) faceArea = addArea(faceArea, doubleFaceArea(faces, face));
  for (let cell = 0; cell < cellCount; cell++) {
    if (!sharesArea(faces, cellFace[cell], cells, cell)) throw fault("cell", cell, "does not lie on its face");
    const first = firstEdge[cell];
    for (let edge = first + 1; edge < firstEdge[cell + 1] - 1; edge++) {
      cellArea = addArea(cellArea, turnFromEdge(cells, edge, edgeX[first], edgeY[first]));
    }
  }
  if (faceArea !== cellArea) throw damaged("mesh", "its cells and its faces differ in area");
}
