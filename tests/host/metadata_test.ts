// What a sequence's picture inherits from its first frame.
import assert from "node:assert/strict";
import { chrono, open, save } from "../../mod.ts";
import { exifTags, flat, marked, put, QUIET, stored } from "../support/inputs.ts";
import { testWith } from "../support/needs.ts";
import { scratch, succeed } from "../support/programs.ts";

/** A profile with no tags, which only its name tells from another. */
function profile(name) {
  const bytes = new Uint8Array(160);
  new DataView(bytes.buffer).setUint32(0, bytes.length);
  for (const [at, text] of [[12, "mntrRGB XYZ "], [36, "acsp"], [140, name]]) {
    bytes.set(new TextEncoder().encode(text), at);
  }
  return bytes;
}

testWith(
  ["exiftool"],
  "the profile, the EXIF block and the resolution are carried over, without what is stale",
  async () => {
    using folder = scratch();
    const icc = profile("wide"), inputs = ["1.jpg", "2.jpg"].map(folder.file), thumbnail = folder.file("thumbnail.jpg");
    await put(thumbnail, flat([255, 0, 0]));
    for (const path of inputs) await put(path, marked(), { icc, resolution: { x: 240, y: 240, unit: "inch" } });
    const tags = "-Model=Gun -ISO=400 -GPSLatitude=48.8 -Orientation=6 -ExifImageWidth=60 -ExifImageHeight=40".split(
      " ",
    );
    await succeed("exiftool", ["-n", "-overwrite_original", ...tags, `-ThumbnailImage<=${thumbnail}`, ...inputs]);
    const picture = await chrono(await open(inputs, QUIET), { mode: "lighter" });
    for (const path of ["out.jpg", "out.png", "out.tif"].map(folder.file)) {
      await save(picture, path, QUIET);
      const seen = await exifTags(path), { width, height, meta } = await stored(path);
      assert.deepEqual([width, height, meta.icc], [40, 60, icc], path);
      assert.equal(Math.round(meta.resolution.x * (meta.resolution.unit === "inch" ? 1 : 2.54)), 240);
      assert.deepEqual([seen["IFD0:Model"], seen["ExifIFD:ISO"], seen["GPS:GPSLatitude"]], ["Gun", 400, 48.8], path);
      assert.deepEqual([seen["IFD0:Orientation"] ?? 1, seen["ExifIFD:ExifImageWidth"] ?? 40], [1, 40], path);
      assert.equal(seen["IFD1:ThumbnailImage"], undefined);

      await save(picture, path, { ...QUIET, strip: true });
      const bare = (await stored(path)).meta;
      assert.deepEqual([bare.icc, bare.exif, bare.resolution], [undefined, undefined, undefined], path);
    }
  },
);

Deno.test("mixed profiles get a warning, but sRGB and no profile are the same", async () => {
  using folder = scratch();
  const warningsOf = async (...profiles) => {
    const warnings = [], inputs = profiles.map((_, i) => folder.file(`${i}.png`));
    for (const [i, icc] of profiles.entries()) await put(inputs[i], flat([9, 99, 199]), { icc });
    await chrono(await open(inputs, { threads: 1, onWarning: (text) => warnings.push(text) }), { mode: "lighter" });
    return warnings.join();
  };
  assert.match(
    await warningsOf(profile("wide"), profile("wide"), profile("other")),
    /2\.png has another colour profile/,
  );
  assert.equal(await warningsOf(profile("sRGB"), undefined), "");
});
