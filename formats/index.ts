export { loadMap } from "./load-map.ts";
export type { LoadMapOptions } from "./map-options.ts";
