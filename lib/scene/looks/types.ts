import type { Bound } from "../../core/steps.ts";
import type { ComposeMethod } from "../../operators/composing/methods.ts";
import type { SceneWithSubject } from "../steps.ts";
import type { Cutout } from "../types.ts";
import type { ChainLink } from "./chain.ts";
import type { PoseEffect } from "./effect.ts";

/** A scene, its subject, and the poses that were cut out. */
export interface SceneWithPoses extends SceneWithSubject {
  /** In time order. */
  readonly poses: readonly Cutout[];
  /** The position of the pose that effects leave as it is. */
  readonly focus?: number;
}

/** The subject's path between its poses. */
export interface Smear {
  /** A continuous ribbon, or dense copies. */
  readonly kind: "streak" | "clones";
  /** Its greatest opacity, from 0 to 1. */
  readonly strength: number;
  /** How far it reaches back from each pose, as a share of the way to the one before; in a video, of the trail. */
  readonly length: number;
}

/** How poses are shown. With none of this, they lie on the plate as they are. */
export interface Looks {
  /** What lies between them. */
  readonly smear?: Smear;
  /** What is done to each, in order. */
  readonly effects?: readonly Bound<PoseEffect>[];
  /** How each meets what lies under it. */
  readonly blend?: ComposeMethod;
  /** What is done to the plate. */
  readonly plate?: readonly ChainLink[];
  /** Where they were, side by side, or each in a cell. */
  readonly layout?: "scene" | "row" | "grid";
  /** What a row stands before: each pose's own scenery, which is the default, or a plain stage. */
  readonly backdrop?: "scene" | "plain";
  /** The cells in each row of a grid. */
  readonly columns?: number;
  /** Whether a row or a grid names each pose's time. */
  readonly times?: boolean;
}

/** How the poses of a trail video are stacked, and how they go. */
export interface TrailStyle {
  /** Whether later poses lie on top, which is the default, or earlier ones. */
  readonly order?: "forward" | "backward";
  /** The opacity that the pose of one position has at a later one. By default it fades out at the trail's end. */
  opacityAt?(position: number, now: number): number;
}
