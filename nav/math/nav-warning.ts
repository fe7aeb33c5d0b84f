import type { Attributes } from "./nav-error.ts";

/** Something odd that was mended or left out. `code` is stable between releases; the message is for people. */
export interface NavWarning {
  readonly code: string;
  readonly message: string;
  readonly attributes: Attributes;
}

export type WarningHandler = (warning: NavWarning) => void;
