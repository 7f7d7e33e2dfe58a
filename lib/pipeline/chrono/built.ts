// deno-fmt-ignore-file
// Made from the declarations by `deno task types`.

/** The options of the stages and the built-in modes, as values. */
export interface DeclaredOptions {
  /** Paint out the streaks of aircraft and satellites, and list them in the report. */
  readonly aircraft?: "keep" | "remove";
  /** Undo the camera's motion, or hold the subject still; strobe and plate default to auto. */
  readonly align?: "none" | "shift" | "rigid" | "perspective" | "auto" | "stars" | "ground" | "subject";
  /** Whether the poses of a row keep their scenery, or are cut out on a plain stage. */
  readonly backdrop?: "scene" | "plain";
  /** What shows behind them. */
  readonly background?: unknown;
  /** The share or count of frames to keep in each region; by default 15%, and more of a short capture. */
  readonly best?: unknown;
  /** Bias frames, or darks as short as the flats, to subtract from those. */
  readonly bias?: unknown;
  /** What to do with frames that are much brighter than the rest; trails warns. */
  readonly brightFrames?: "keep" | "warn" | "skip";
  /** A frame is that bright if a tenth of it is so many times brighter than usual. */
  readonly brightRatio?: number;
  /** Paint a pose's mask in or out, with a brush that stops at edges; may be repeated. */
  readonly brush?: unknown;
  /** Keep the area that all aligned frames share, the first frame's, or the whole panorama. */
  readonly canvas?: "common" | "first" | "union";
  /** Take passing cloud out of a night's sky. */
  readonly clouds?: "keep" | "remove";
  /** The cells in each row of a grid. */
  readonly columns?: number;
  /** Let each trail fade from its newest end, like a comet's tail. */
  readonly comet?: boolean;
  /** Keep only this part of the finished picture. */
  readonly crop?: unknown;
  /** Dark frames to subtract: a file, a folder or a quoted pattern. */
  readonly dark?: unknown;
  /** The colour mosaic, such as RGGB; auto follows the file, and none keeps it grey. */
  readonly debayer?: "auto" | "none" | "GBRG" | "RGGB" | "BGGR" | "GRBG";
  /** Bits a sample of the picture, 32 for floats; by default those of the frames. */
  readonly depth?: unknown;
  /** How the subject is found. */
  readonly detector?: unknown;
  /** Stack onto a finer grid. */
  readonly drizzle?: "1" | "1.5" | "2" | "3";
  /** A further effect on each pose. */
  readonly effect?: unknown;
  /** Frames to leave out, such as 17,40-45, counted from 0 after --frames. */
  readonly exclude?: unknown;
  /** Strength V at frame F, linear between; rel counts back from the last frame. */
  readonly fade?: unknown;
  /** Flat fields to divide by, against vignetting and dust. */
  readonly flat?: unknown;
  /** Give floats in place of 16 bits. */
  readonly float?: boolean;
  /** A pose that lies on top, at full strength. */
  readonly focus?: number;
  /** The frames to use, from 0, without END; "." leaves a part open. */
  readonly frames?: unknown;
  /** Close the gaps between exposures. */
  readonly gaps?: "fill" | "keep";
  /** Cover points that stay in one place and are sharper than a star. */
  readonly hotPixels?: "remove" | "keep";
  /** Leave out values more than so many standard deviations from the median. */
  readonly kappa?: number;
  /** Keep black bars, which strobe, plate and --align cut off. */
  readonly keepBars?: boolean;
  /** Keep the frames in which a video fades from or to black. */
  readonly keepBlack?: boolean;
  /** The streaks to keep all the same, such as a meteor's, by their numbers in the report. */
  readonly keepStreaks?: unknown;
  /** Show the poses where they were, side by side, or each in a cell. */
  readonly layout?: "scene" | "row" | "grid";
  /** Masks of the subject, which replace marey's own. */
  readonly masks?: unknown;
  /** Give every frame the first one's exposure and white balance; strobe and plate do so by default. */
  readonly matchExposure?: boolean;
  /** What improves each pose's mask. */
  readonly matte?: unknown;
  /** Improve each pose's mask with this neural network. */
  readonly matteModel?: unknown;
  /** A place on something not to follow; may be repeated. */
  readonly notSubject?: unknown;
  /** Whether later or earlier poses lie on top. */
  readonly order?: "forward" | "backward";
  /** Turn all frames by their commonest EXIF orientation (auto, the default), each by its own, or not at all. */
  readonly orient?: "auto" | "each" | "none";
  /** What shows where outliers overlap. */
  readonly outlier?: unknown;
  /** Operators for the plate, such as "greyscale | modulate brightness=0.6". */
  readonly plateEffects?: unknown;
  /** How poses and smear meet what lies under them, such as multiply, screen or lighten. */
  readonly poseBlend?: "over" | "multiply" | "screen" | "overlay" | "darken" | "lighten" | "darken-intensity" | "lighten-intensity" | "difference" | "exclusion" | "plus" | "minus-dst" | "minus-src" | "divide-dst" | "divide-src" | "hard-light" | "soft-light" | "pegtop-light" | "linear-light" | "vivid-light" | "pin-light" | "hard-mix" | "color-dodge" | "color-burn" | "linear-dodge" | "linear-burn" | "hue" | "saturate" | "luminize" | "colorize";
  /** How much each pose is blurred, in percent of its size. */
  readonly poseBlur?: unknown;
  /** The colour of the tint, the silhouette and the outline. */
  readonly poseColour?: unknown;
  /** The frames to take the poses from. */
  readonly poseFrames?: unknown;
  /** The width of a line around each pose, in percent of its size. */
  readonly poseOutline?: unknown;
  /** The poses' saturation; 0..1 runs from a grey first pose to a full last one. */
  readonly poseSaturation?: unknown;
  /** How much a flat colour hides the poses, from 0 to 1. */
  readonly poseSilhouette?: unknown;
  /** How much the poses are tinted, from 0 to 1. */
  readonly poseTint?: unknown;
  /** How many poses; by default as many as barely overlap. */
  readonly poses?: number;
  /** Look for the subject only here. */
  readonly region?: unknown;
  /** Move red and blue onto green, against colour fringes. */
  readonly rgbAlign?: boolean;
  /** Take the median and the quartiles from only so many frames. */
  readonly sample?: number;
  /** Whether the poses cast their shadows. */
  readonly shadows?: "keep" | "drop";
  /** Undo camera shake: the radius of the anchors' windows, and of the search. */
  readonly shake?: unknown;
  /** Still, contrasty spots in the first frame. */
  readonly shakeAnchors?: unknown;
  /** Frames to search for shake at once; by default one a thread. */
  readonly shakeThreads?: number;
  /** Sharpen with wavelets: a strength such as 1, or one for each layer from the finest. */
  readonly sharpen?: unknown;
  /** A picture that is white where the first frame shows the sky; by default it is found. */
  readonly skyMask?: unknown;
  /** Show the path between the poses as a ribbon, or as dense copies. */
  readonly smear?: "none" | "streak" | "clones";
  /** How far the smear reaches back from each pose, as a share of the way to the one before. */
  readonly smearLength?: number;
  /** The smear's opacity. */
  readonly smearStrength?: number;
  /** A place on the one to follow; may be repeated. */
  readonly subject?: unknown;
  /** A whole disk against the sky, or a part of the Moon or Sun. */
  readonly target?: "auto" | "planet" | "surface";
  /** Distance from the median where an outlier starts to show, and where it shows fully. */
  readonly threshold?: unknown;
  /** Write each pose's time under it, in a row or a grid. */
  readonly times?: boolean;
  /** Let transparent pixels take no part, or stack alpha like any other channel. */
  readonly transparency?: "skip" | "channel";
  /** How much each channel counts. */
  readonly weights?: unknown;
  /** In strobe, use all of a video, not just the shot with the action. */
  readonly wholeClip?: boolean;
}
