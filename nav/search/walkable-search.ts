export { PathSearch as WalkableSearch } from "./path-search.ts";
