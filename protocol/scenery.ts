// How a map looks, for the viewer alone: nothing here affects navigation. Only the demo sends it.

/** The join option by which a client asks for scenery, and the message that brings it. */
export const SCENERY = "scenery";

export type PropKind =
  // Beneath the ground.
  | "water"
  | "boat"
  // Painted on the lowest floor.
  | "lawn"
  | "street"
  | "plaza"
  | "stairs"
  // Standing in the ground's holes, or along its edges.
  | "house"
  | "stall"
  | "tree"
  | "hedge"
  | "wall"
  | "fountain"
  // On the floor above.
  | "bridge";

export interface Prop {
  readonly kind: PropKind;
  /** Flat x, y pairs: a street's centre line, or else an outline. A four-sided one starts with a long side. */
  readonly points: readonly number[];
  /** Of a street. */
  readonly width?: number;
}

export interface Scenery {
  readonly title: string;
  /** A CSS colour for each surface type. */
  readonly surfaces: readonly string[];
  readonly props: readonly Prop[];
}
