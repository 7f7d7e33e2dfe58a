// The options that change an image's size, shape or place.
import { DISTORTIONS } from "./choices.ts";
import { lazily, type Option } from "./option.ts";
import { operator } from "./operator_row.ts";

const sizing = lazily(() => import("./geometry_sizing.ts"));
const cutting = lazily(() => import("./geometry_cutting.ts"));
const edges = lazily(() => import("./geometry_edges.ts"));
const turning = lazily(() => import("./geometry_turning.ts"));

function moving(...row: Parameters<typeof operator>): Option {
  return { ...operator(...row), lossless: true };
}

/** Their rows of the table. */
export const GEOMETRY_OPTIONS: readonly Option[] = [
  operator("resize", "GEOMETRY", "Resample to a new size", sizing("resizeImages")),
  operator("thumbnail", "GEOMETRY", "Resize, and drop all metadata but the colour profile", sizing("thumbnail")),
  operator("scale", "GEOMETRY", "Resize by averaging the area under each pixel", sizing("scale")),
  operator("sample", "GEOMETRY", "Resize by dropping or repeating pixels", sizing("sample")),
  operator(
    "interpolative-resize",
    "GEOMETRY",
    "Resize by reading single points, as -interpolate says",
    sizing("interpolate"),
  ),
  operator("adaptive-resize", "GEOMETRY", "The same as -interpolative-resize", sizing("interpolate")),
  operator("resample", "XxY", "Resize to another resolution, at the same printed size", sizing("resample")),
  operator("magnify", "", "Double the size of pixel art", sizing("magnifyImages")),
  moving("crop", "GEOMETRY", "Keep a rectangle; with no offset, cut into tiles", cutting("cropImages")),
  moving("shave", "WIDTHxHEIGHT", "Take pixels off all edges", cutting("shave")),
  moving("chop", "GEOMETRY", "Take out columns and rows", cutting("chopImages")),
  moving("trim", "", "Take off the margins that have the corners' colour, within -fuzz", cutting("trimImages")),
  {
    ...moving("repage", "GEOMETRY", "Set the canvas and offset; +repage drops them", cutting("repageImages")),
    plus: "",
  },
  operator("splice", "GEOMETRY", "Put in columns and rows of the background", edges("spliceImages")),
  operator("extent", "GEOMETRY", "Crop or pad to a size", edges("extendImages")),
  operator("border", "WIDTHxHEIGHT", "Add an edge of -bordercolor", edges("addBorder")),
  operator("frame", "WIDTHxHEIGHT+OUTER+INNER", "Add a bevelled edge of -mattecolor", edges("addFrame")),
  {
    ...operator("raise", "WIDTHxHEIGHT", "Light the edges like a button's; +raise, a hollow's", edges("raiseEdges")),
    plus: "WIDTHxHEIGHT",
  },
  operator("flip", "", "Swap top and bottom", turning("mirror")),
  operator("flop", "", "Swap left and right", turning("mirror")),
  operator("transpose", "", "Mirror along the diagonal from the top left", turning("mirror")),
  operator("transverse", "", "Mirror along the diagonal from the top right", turning("mirror")),
  moving("auto-orient", "", "Stand upright by the EXIF orientation", turning("standUpright")),
  operator("rotate", "DEGREES[<|>]", "Turn clockwise; > only if wide, < only if tall", turning("rotateImages")),
  operator("shear", "DEGREESxDEGREES", "Slant along the rows and the columns", turning("shearImages")),
  operator("roll", "+X+Y", "Shift, with wrapping", turning("rollImages")),
  operator("transform", "", "Apply the matrix of -affine", turning("transform")),
  {
    ...operator("distort", "METHOD NUMBERS", "Move, turn, scale or tilt; +distort shows all", turning("distortImages")),
    plus: "METHOD NUMBERS",
    choices: DISTORTIONS,
  },
];
