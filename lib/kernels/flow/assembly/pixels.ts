import { at } from "../../assembly/floats";
import { MARGIN, PATCH } from "../layout";

// @inline
export function indexOf(width: i32, x: i32, y: i32): usize {
  return <usize> ((y + MARGIN) * (width + 2 * MARGIN) + x + MARGIN);
}

// @inline
export function fixed(position: f64, side: i32): i32 {
  return <i32> floor(min(<f64> side, max(<f64> -PATCH, position)) * 128 + 0.5);
}

export function padLevels(levels: usize, width: i32, height: i32, out: usize): void {
  const stride = width + 2 * MARGIN;
  for (let y = 0; y < height; y++) {
    const row = out + indexOf(width, 0, y), source = at(levels, y * width);
    for (let x = 0; x < width; x++) {
      store<u8>(row + x, <i32> min<f32>(255, max<f32>(0, load<f32>(at(source, x)) + 0.5)));
    }
    memory.fill(row - MARGIN, load<u8>(row), MARGIN);
    memory.fill(row + width, load<u8>(row + width - 1), MARGIN);
  }
  for (let y = 0; y < MARGIN; y++) {
    memory.copy(out + y * stride, out + MARGIN * stride, stride);
    memory.copy(out + (MARGIN + height + y) * stride, out + (MARGIN + height - 1) * stride, stride);
  }
}

export function markSound(
  us: usize,
  vs: usize,
  backUs: usize,
  backVs: usize,
  width: i32,
  height: i32,
  miss: f64,
  share: f64,
  out: usize,
): void {
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0; x < width; x++, p++) {
      const u = <f64> load<f32>(at(us, p)),
        v = <f64> load<f32>(at(vs, p)),
        toX = <f64> x + u + 0.5,
        toY = <f64> y + v + 0.5;
      store<u8>(out + p, 0);
      if (!(toX >= 0 && toY >= 0 && toX < width && toY < height)) continue;
      const q = <i32> toY * width + <i32> toX,
        missX = u + load<f32>(at(backUs, q)),
        missY = v + load<f32>(at(backVs, q));
      store<u8>(out + p, missX * missX + missY * missY < miss + share * (u * u + v * v));
    }
  }
}
