// What a sequence's picture inherits from its first frame.
import assert from "node:assert/strict";
import { profileOf } from "../../lib/colour/write_profile.ts";
import { NAMED_SPACES } from "../../lib/core/colour_space.ts";
import { chrono, open, save } from "../../mod.ts";
import { exifTags, flat, marked, put, QUIET, stored } from "../support/inputs.ts";
import { testWith } from "../support/needs.ts";
import { scratch, succeed } from "../support/programs.ts";

testWith(
  ["exiftool"],
  "the profile, the EXIF block and the resolution are carried over, without what is stale",
  async () => {
    using folder = scratch();
    const icc = profileOf(NAMED_SPACES["display-p3"]),
      inputs = ["1.jpg", "2.jpg"].map(folder.file),
      thumbnail = folder.file("thumbnail.jpg");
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
