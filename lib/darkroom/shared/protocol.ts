// What the server and the page say to each other. Both import it, so it needs neither Deno nor the DOM.

/** The header that describes the picture in a reply, as URI-encoded JSON. */
export const FACTS_HEADER = "x-marey-facts";
/** The header with the width, height and channels of a picture that comes as bare samples. */
export const SHAPE_HEADER = "x-marey-shape";

/** The longest side that every browser's canvas can have. */
export const LONGEST_SIDE = 16384;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Area extends Size {
  readonly x: number;
  readonly y: number;
}

/** How far a stage of some work has come. */
export interface Work {
  readonly stage: string;
  readonly done: number;
  readonly total?: number;
}

/** All that changes while the page is open. The server sends it whole whenever a part has changed. */
export interface Status {
  /** Rises when other frames take the place of these. */
  readonly version: number;
  /** Whether they are a newer state of the same files. */
  readonly continues?: boolean;
  readonly title: string;
  /** The frames so far. */
  readonly count: number;
  /** Whether no more will come. */
  readonly complete: boolean;
  readonly failure?: string;
  readonly warnings: readonly string[];
  readonly previewing?: Work;
  readonly writing?: Work;
  /** How the last writing has ended. */
  readonly written?: Written & { readonly failure?: string };
  /** Which of the darkroom's clips this is: 0 for that of the command line, and then one number for each drop. */
  readonly source?: number;
  readonly trail?: TrailStatus;
}

/** How far the preview of a trail video has come. */
export interface TrailStatus extends Pick<Status, "count" | "complete" | "failure" | "warnings"> {
  /** Rises with each video. */
  readonly serial: number;
  /** That of the export. */
  readonly size?: Size;
  readonly work?: Work;
  readonly poses?: readonly number[];
}

/** What is known about the darkroom's clip. The size is that of its upright frames. */
export interface ClipFacts extends Size {
  /** As words of a command line. */
  readonly inputs: readonly string[];
  /** Whether those are copies of dropped files. */
  readonly dropped: boolean;
}

/** What is known about a frame. The size is the true one, also if a smaller picture was sent. */
export interface FrameFacts extends Size {
  readonly name: string;
  /** What `-title` says for it. */
  readonly caption?: string;
  readonly channels: number;
  readonly type: string;
  /** Seconds to show it, if the file says. */
  readonly delay?: number;
  readonly loop?: number;
}

/** One pixel of a frame. */
export interface Reading {
  /** The numbers as the file has them. */
  readonly samples: readonly number[];
  /** Its colour on the screen: sRGB from 0 to 1. */
  readonly colour: readonly number[];
}

/** How a viewer starts out. */
export interface Playback {
  readonly playing: boolean;
  /** Seconds for frames with no delay of their own. */
  readonly delay: number;
  /** Seconds between two rounds. */
  readonly pause: number;
  /** Rounds to play, or 0 for ever; by default what the first frame says. */
  readonly loop?: number;
  /** The CSS colour of a backdrop that hides the controls. */
  readonly backdrop?: string;
  /** Whether the newest frame shows as soon as it comes. */
  readonly follows?: boolean;
}

/** One declared parameter, as far as a control needs it. */
export interface Control {
  /** Its key in the settings: the flag's name, or `set:NAME` if it goes through `--set`. */
  readonly key: string;
  /** In kebab case. */
  readonly name: string;
  readonly type: string;
  readonly help: string;
  readonly syntax: string;
  readonly default?: string;
  readonly min?: number;
  readonly max?: number;
  readonly choices?: readonly string[];
  /** For a selector, the definitions that can fill it. */
  readonly selectors?: readonly Offer[];
  /** Whether its value takes several words. */
  readonly spread?: boolean;
  /** Whether its value is a list of words, each of which could have a flag of its own. */
  readonly repeats?: boolean;
}

/** A mode or a selector. */
export interface Offer {
  readonly name: string;
  readonly summary: string;
  readonly controls: readonly Control[];
}

export interface ModeOffer extends Offer {
  /** The controls that prepare the frames, with this mode's defaults. */
  readonly preparing: readonly Control[];
  readonly hasMask: boolean;
}

/** What can be set in the darkroom. */
export interface Form {
  readonly modes: readonly ModeOffer[];
  readonly defaultMode: string;
  /** Those that make a video of it. */
  readonly video: readonly Control[];
  readonly saving: readonly Control[];
  /** Words that the darkroom was started with, and that the page cannot change. */
  readonly fixed: readonly string[];
  readonly shell: "posix" | "windows";
}

/** Values as one would type them, by the keys of their controls; and `mode`. */
export type Settings = Readonly<Record<string, string>>;

/** Where the page can have files written. */
export interface Shelf {
  /** As it goes before a name on a command line; empty for the current folder. */
  readonly folder: string;
  readonly fullFolder: string;
  readonly suggestion: string;
  readonly formats: readonly { readonly suffix: string; readonly summary: string }[];
}

export interface ViewerSetup {
  readonly tool: "animate" | "display";
  readonly shelf: Shelf;
  readonly playback: Playback;
  /** Whether other files can be opened. */
  readonly opens: boolean;
}

export interface DarkroomSetup {
  readonly tool: "darkroom";
  readonly shelf: Shelf;
  readonly form: Form;
  readonly settings: Settings;
  /** Whether the command line has left the mode open, so that it goes by the clip. */
  readonly choosesMode: boolean;
  /** The name to save the project under. */
  readonly project: string;
}

/** What the page is told once, when it loads. */
export type Setup = ViewerSetup | DarkroomSetup;

export interface PreviewRequest {
  readonly settings: Settings;
  readonly view: "result" | "mask";
  /** `quick` follows a slider, `fine` takes larger frames, and `full` reduces nothing. */
  readonly effort: "quick" | "fine" | "full";
}

/** Asks for the preview of a trail video, or without settings for an end to it. */
export interface TrailRequest {
  readonly settings?: Settings;
}

/** What is known about a preview. The size is that of the picture which it stands for. */
export interface PreviewFacts extends Size {
  /** The number by which to ask for its poses. */
  readonly serial: number;
  /** How many times smaller it is. */
  readonly factor: number;
  /** Whether it was made from the true frames, and only then reduced. */
  readonly exact: boolean;
  /** Whether the effort `fine` would give a sharper one. */
  readonly improvable: boolean;
  /** The frames of the whole clip. The status that says so may come later. */
  readonly count: number;
  readonly poses?: readonly number[];
  /** The frames that `--skip-bad` has left out, counted before trimming. */
  readonly skipped: readonly number[];
  readonly warnings: readonly string[];
}

/** Where the poses of a preview are. Frames are counted as the mode counts them, and places in the export's pixels. */
export interface PoseMap {
  /** The side of the map's cells. */
  readonly cell: number;
  readonly columns: number;
  /** Row by row, the frame that shows, or -1, for so many cells. */
  readonly runs: readonly (readonly [frame: number, length: number])[];
  readonly boxes: readonly (Area & { readonly frame: number })[];
  /** The subject's middle in each frame, on a canvas of which the picture is some part. */
  readonly path: readonly { readonly frame: number; readonly x: number; readonly y: number }[];
}

/** What ends a message about a damaged frame, by its position in the whole clip. */
export function damagedFrameNote(position: number | string): string {
  return `; it is number ${position} of the clip`;
}

/** Terms, each with its text. */
export type Description = readonly (readonly [term: string, text: string])[];

/** A file to write into the shelf's folder. */
export interface WriteRequest {
  readonly name: string;
  /** The question that the user has agreed to, which holds only while it is still the same; `true` agrees to any. */
  readonly replace?: boolean | string;
}

export interface ExportRequest extends WriteRequest {
  readonly settings: Settings;
}

export interface ProjectRequest extends ExportRequest {
  /** The name that the project exports under. */
  readonly output: string;
}

export interface SaveRequest extends WriteRequest {
  /** The one frame to save; by default all. */
  readonly index?: number;
}

export interface Written {
  readonly path: string;
  readonly warnings: readonly string[];
}

/** The status of a reply that asks whether to replace a file. */
export const EXISTS = 409;
/** The status of a reply to work that was cancelled, or overtaken by newer work. */
export const CANCELLED = 410;
