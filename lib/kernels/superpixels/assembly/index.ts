import { at } from "../../assembly/floats";
import { FIELDS, MOST_DIFFERENCE, WINDOW } from "../layout";

// @inline
function shortAt(array: usize, index: i32): usize {
  return array + (<usize> index << 1);
}

export function toOpponent(rgba: usize, pixels: i32, out: usize): void {
  for (let p = 0; p < pixels; p++) {
    const pixel = load<i32>(at(rgba, p)), red = pixel & 255, green = pixel >> 8 & 255, blue = pixel >> 16 & 255;
    store<i16>(shortAt(out, p), red + 2 * green + blue >> 2);
    store<i16>(shortAt(out, pixels + p), 3 * (red - green) >> 1);
    store<i16>(shortAt(out, 2 * pixels + p), (red + green >> 1) - blue);
  }
}

// @inline
function squaredDifference(address: usize, centre: v128): v128 {
  const difference = i16x8.min_s(i16x8.abs(i16x8.sub(v128.load(address), centre)), i16x8.splat(<i16> MOST_DIFFERENCE));
  return i16x8.mul(difference, difference);
}

export function assignPixels(
  colours: usize,
  width: i32,
  height: i32,
  clusters: usize,
  count: i32,
  compactness: i32,
  distances: usize,
  labels: usize,
): void {
  const pixels = width * height, plane = <usize> pixels << 1;
  memory.fill(distances, 255, plane);
  for (let label = 0; label < count; label++) {
    const own = at(clusters, label * FIELDS), centreX = load<i32>(own, 12), centreY = load<i32>(own, 16);
    if (load<i32>(own, 20) === 0) continue;
    const first = v128.load16_splat(own), second = v128.load16_splat(own + 4), third = v128.load16_splat(own + 8);
    const left = min(width - WINDOW, max(0, centreX - WINDOW / 2)), name = i16x8.splat(<i16> label);
    for (let x = left; x < left + WINDOW; x += 8) {
      const offsets = i16x8.add(i16x8.splat(<i16> (x - centreX)), i16x8(0, 1, 2, 3, 4, 5, 6, 7));
      const across = i16x8.mul(i16x8.mul(offsets, offsets), i16x8.splat(<i16> compactness));
      for (let y = max(0, centreY - WINDOW / 2 + 1); y < centreY + WINDOW / 2 && y < height; y++) {
        const p = y * width + x, colour = shortAt(colours, p), known = v128.load(shortAt(distances, p));
        let distance = i16x8.add_sat_u(across, i16x8.splat(<i16> (compactness * (y - centreY) * (y - centreY))));
        distance = i16x8.add_sat_u(distance, squaredDifference(colour, first));
        distance = i16x8.add_sat_u(distance, squaredDifference(colour + plane, second));
        distance = i16x8.add_sat_u(distance, squaredDifference(colour + 2 * plane, third));
        v128.store(shortAt(distances, p), i16x8.min_u(distance, known));
        v128.store(
          shortAt(labels, p),
          v128.bitselect(name, v128.load(shortAt(labels, p)), i16x8.lt_u(distance, known)),
        );
      }
    }
  }
}

// @inline
function addTo(address: usize, value: i32): void {
  store<i32>(address, load<i32>(address) + value);
}

export function sumClusters(colours: usize, width: i32, height: i32, labels: usize, count: i32, sums: usize): void {
  const plane = <usize> (width * height) << 1;
  memory.fill(sums, 0, <usize> (count * FIELDS) << 2);
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0; x < width; x++, p++) {
      const own = at(sums, <i32> load<u16>(shortAt(labels, p)) * FIELDS), colour = shortAt(colours, p);
      addTo(own, load<i16>(colour));
      addTo(own + 4, load<i16>(colour + plane));
      addTo(own + 8, load<i16>(colour + 2 * plane));
      addTo(own + 12, x);
      addTo(own + 16, y);
      addTo(own + 20, 1);
    }
  }
}
