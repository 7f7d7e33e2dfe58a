// The steps of a strobe that a plug-in can replace.
import { API_VERSION, type Definition, type Spec } from "../core/definition.ts";
import type { Frame } from "../core/frame.ts";
import type { Size } from "../core/geometry.ts";
import type { Parameters, Values } from "../core/parameters.ts";
import type { Bound } from "../core/steps.ts";
import type { Frames } from "../engine/frames.ts";
import type { NumberedMask } from "../engine/mode.ts";
import type { Run } from "../engine/run.ts";
import type { ClipJob } from "../register/layout.ts";
import type { BrushStroke, Footage, MovingSubject, StudiedScene, SubjectMasks, SubjectSearch } from "./types.ts";

/** What a detector is given. */
export interface DetectorJob<Options> extends ClipJob<Options> {
  /** What the user has said of the subject. */
  readonly search: SubjectSearch;
  /** Reads small copies of the frames, once. */
  footage(): Promise<Footage>;
}

/** A scene and what moves through it. */
export interface SceneWithSubject<Subject extends MovingSubject = MovingSubject> {
  /** The scene. */
  readonly scene: StudiedScene;
  /** What moves. */
  readonly subject: Subject;
}

/** Finds the subject. */
export interface Detector<Declared extends Parameters = Parameters> extends Definition {
  /** Which definition this is. */
  readonly kind: "detector";
  /** What a user can set, with `--set name=value`. */
  readonly parameters?: Declared;
  /**
   * Returns a mask for each frame of the footage, from which marey makes the plate and the poses. A detector that needs
   * the plate first returns what `studyScene` and `findSubject` give.
   */
  detect(
    job: DetectorJob<Values<Declared>>,
  ): SubjectMasks | SceneWithSubject | Promise<SubjectMasks | SceneWithSubject>;
}

/** Defines a way to find the subject. */
export function defineDetector<Declared extends Parameters>(spec: Spec<Detector<Declared>>): Detector<Declared> {
  return { ...spec, apiVersion: API_VERSION, kind: "detector" };
}

/** What a matte is given for one pose. */
export interface MatteJob<Options> {
  /** The part of the frame around the subject, at full size. */
  readonly frame: Frame;
  /** For each of its pixels, from 0 to 255: how much of it marey takes the body to cover. */
  readonly mask: Uint8Array;
  /** The values of the matte's parameters. */
  readonly options: Options;
  /** The run to work in. */
  readonly run: Run;
  /** A picture at another size, such as the one that a model takes. */
  resize(picture: Frame, size: Size): Frame;
  /** Another opinion of the mask, overruled where it plainly disagrees with what moves. */
  reconcile(other: Uint8Array): Uint8Array;
}

/** Improves the mask of each pose. */
export interface Matte<Declared extends Parameters = Parameters> extends Definition {
  /** Which definition this is. */
  readonly kind: "matte";
  /** What a user can set, with `--set name=value`. */
  readonly parameters?: Declared;
  /** Returns the better mask. It runs on the calling thread, one pose at a time. */
  refine(job: MatteJob<Values<Declared>>): Uint8Array | Promise<Uint8Array>;
}

/** Defines a way to improve masks. */
export function defineMatte<Declared extends Parameters>(spec: Spec<Matte<Declared>>): Matte<Declared> {
  return { ...spec, apiVersion: API_VERSION, kind: "matte" };
}

/** How to find the subject and cut it out. */
export interface SubjectSteps extends SubjectSearch {
  /** What finds it. */
  readonly detector: Bound<Detector>;
  /** What improves each pose's mask. */
  readonly matte?: Bound<Matte>;
  /** Masks that replace marey's own. Files whose names are numbers belong to those frames, and others count from 0. */
  readonly masks?: Frames;
  /** What is painted on the masks last, in this order. */
  readonly strokes?: readonly BrushStroke[];
}

/** A subject whose masks can be had. */
export interface MaskedSubject extends MovingSubject {
  /** The masks that `cutOut` cuts these frames with. One without the subject is black. */
  masksOf(positions: readonly number[]): Promise<NumberedMask[]>;
}
