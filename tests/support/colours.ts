// One colour in many spaces and formats, and judges of what a file shows. None of marey's own colour code takes part.
import { has } from "./needs.ts";
import { succeed } from "./programs.ts";

/** In sRGB. */
export const RED = [200, 40, 40];

const D65 = [0.3127, 0.329], SRGB_CURVE = [2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045];
const REC_2020 = { xy: [...D65, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046], primaries: "bt2020" };

/** Chromaticities from white on, the curve, H.273's code points, and ffmpeg's names for those. */
export const SPACES = {
  "srgb": { xy: [...D65, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06], curve: SRGB_CURVE, points: [1, 13], primaries: "bt709" },
  "display-p3": {
    xy: [...D65, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06],
    curve: SRGB_CURVE,
    points: [12, 13],
    primaries: "smpte432",
  },
  "adobe-rgb": { xy: [...D65, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06], curve: [563 / 256] },
  "prophoto": { xy: [0.3457, 0.3585, 0.7347, 0.2653, 0.1596, 0.8404, 0.0366, 0.0001], curve: [1.8] },
  "rec2020": { ...REC_2020, curve: SRGB_CURVE, points: [9, 13] },
  "hlg": { ...REC_2020, curve: [1], points: [9, 18], transfer: "arib-std-b67" },
  "pq": { ...REC_2020, curve: [1], points: [9, 16], transfer: "smpte2084" },
};

/** Has the system's LittleCMS write each space's profile, and say what the colour is in it. HDR's white is 203 cd/m². */
const PROFILE_MAKER = `
import ctypes as c, json, math, sys
cms, P = c.CDLL("liblcms2.so.2"), c.c_void_p
for name in "cmsCreateRGBProfile cmsBuildParametricToneCurve cmsCreate_sRGBProfile cmsCreateTransform".split():
    getattr(cms, name).restype = P
doubles = lambda values: (c.c_double * len(values))(*values)
def pq(light):
    y = (light * 203 / 10000) ** 0.1593017578125
    return ((0.8359375 + 18.8515625 * y) / (1 + 18.6875 * y)) ** 78.84375
def hlg(light):
    e = (light * 203 / 1000) ** (1 / 1.2)
    return math.sqrt(3 * e) if e <= 1 / 12 else 0.17883277 * math.log(12 * e - 0.28466892) + 0.55991073
folder, spaces, colour, samples = sys.argv[1], json.loads(sys.argv[2]), json.loads(sys.argv[3]), {}
for name, space in spaces.items():
    xy = [value for i in range(0, 8, 2) for value in (*space["xy"][i:i + 2], 1)]
    curve = cms.cmsBuildParametricToneCurve(None, 1 if len(space["curve"]) == 1 else 4, doubles(space["curve"]))
    profile = P(cms.cmsCreateRGBProfile(doubles(xy[:3]), doubles(xy[3:]), (P * 3)(curve, curve, curve)))
    cms.cmsSaveProfileToFile(profile, f"{folder}/{name}.icc".encode())
    rgb_doubles, out = 1 << 22 | 4 << 16 | 3 << 3, doubles([0, 0, 0])
    transform = P(cms.cmsCreateTransform(P(cms.cmsCreate_sRGBProfile()), rgb_doubles, profile, rgb_doubles, 1, 0))
    cms.cmsDoTransform(transform, doubles([level / 255 for level in colour]), out, 1)
    samples[name] = [{"pq": pq, "hlg": hlg}.get(name, float)(value) for value in out]
print(json.dumps(samples))`;

/** What {@linkcode writeProfiles} and the judges need. */
export const COLOUR_JUDGES = ["convert", "exiftool", "ffmpeg", "ffprobe", "heif-enc", [
  "LittleCMS",
  () =>
    has("python3") &&
    new Deno.Command("python3", { args: ["-c", "import ctypes; ctypes.CDLL('liblcms2.so.2')"] }).outputSync().success,
]];

/** Writes `NAME.icc` for each space into a folder, and returns each space's samples of a colour, from 0 to 1. */
export async function writeProfiles(folder, colour = RED) {
  return JSON.parse(
    (await succeed("python3", ["-c", PROFILE_MAKER, folder, JSON.stringify(SPACES), JSON.stringify(colour)])).text,
  );
}

/** ImageMagick's name for a picture of such samples. */
export function swatch(samples, size = "64x64") {
  const hex = samples.map((sample) => Math.round(sample * 65535).toString(16).padStart(4, "0")).join("");
  return ["-size", size, `xc:#${hex}`];
}

const MIDDLE = [
  "-format",
  `${[..."rgb"].map((channel) => `%[fx:round(255*p{w/2,h/2}.${channel})]`).join(" ")}\n`,
  "info:",
];

/** The sRGB levels in the middle of each picture, as ImageMagick shows them by their profiles. */
export async function shownByMagick(folder, words) {
  const { text } = await succeed("convert", [
    ...words,
    "-colorspace",
    "sRGB",
    "-profile",
    `${folder}/srgb.icc`,
    ...MIDDLE,
  ]);
  return text.trim().split("\n").map((line) => line.split(" ").map(Number));
}

/** The same for a file whose profile ImageMagick may pass over, so that exiftool reads it. */
export async function shownByExiftool(folder, path) {
  const { stdout } = await succeed("exiftool", ["-b", "-ICC_Profile", path]);
  Deno.writeFileSync(`${path}.icc`, stdout);
  return (await shownByMagick(folder, [path, "+profile", "icc", ...stdout.length ? ["-profile", `${path}.icc`] : []]))[
    0
  ];
}

/** The same for a file that ffmpeg reads, by its tags. Without any, its size tells the matrix. */
export async function shownByFfmpeg(folder, path) {
  const [stream] =
    JSON.parse((await succeed("ffprobe", ["-v", "error", "-show_streams", "-of", "json", path])).text).streams;
  const space = { smpte432: "display-p3", bt2020: "rec2020" }[stream.color_primaries] ?? "srgb";
  const matrix = !stream.color_space && stream.width >= 1280 ? ":in_color_matrix=bt709" : "";
  const tones = path.endsWith(".exr") ? ",format=gbrp16le" : "",
    linear = tones ? ["-set", "colorspace", "RGB", "-colorspace", "sRGB"] : [];
  const filter = `scale=flags=accurate_rnd+full_chroma_int${matrix}${tones}`, frame = `${path}.ppm`;
  await succeed("ffmpeg", [
    "-v",
    "error",
    "-y",
    "-i",
    path,
    "-frames:v",
    "1",
    "-vf",
    filter,
    "-pix_fmt",
    tones ? "rgb48be" : "rgb24",
    frame,
  ]);
  return (await shownByMagick(folder, [frame, ...linear, "-profile", `${folder}/${space}.icc`]))[0];
}

/** Has libheif's own program encode a PNG as HEIC or AVIF: at 10 bits if that has 16. */
export function heifEncode(picture, path, ...options) {
  return succeed("heif-enc", [...path.endsWith(".avif") ? ["-A"] : [], "-q", "95", ...options, "-o", path, picture]);
}

/** Has ffmpeg encode a picture with a space's tags. */
export function encodeTagged(picture, path, space, codec, { pixels = "yuv444p10le", frames = 1 } = {}) {
  const { primaries, transfer = "iec61966-2-1" } = SPACES[space],
    matrix = primaries === "bt2020" ? "bt2020nc" : "bt709";
  const filter =
    `scale=out_color_matrix=${matrix.replace("nc", "")}:out_range=tv:flags=accurate_rnd,format=${pixels},` +
    `setparams=colorspace=${matrix}:color_primaries=${primaries}:color_trc=${transfer}:range=tv`;
  const tags = `-colorspace ${matrix} -color_primaries ${primaries} -color_trc ${transfer} -color_range tv`;
  return succeed("ffmpeg", [
    "-v",
    "error",
    "-y",
    "-loop",
    "1",
    "-i",
    picture,
    "-vf",
    filter,
    ...`-frames:v ${frames} ${tags} ${codec}`.split(" "),
    path,
  ]);
}
