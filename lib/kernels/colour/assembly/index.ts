// A pixel's red, green and blue lie in the first three lanes.

// @inline
function lightOf<T>(at: usize, lights: usize): v128 {
  return v128.load32_splat(lights + (<usize> load<T>(at) << 2));
}

// @inline
function storeLevel<T>(at: usize, levels: usize, step: i32): void {
  store<T>(at, load<u16>(levels + (<usize> step << 1)));
}

function convert<T>(
  samples: usize,
  pixels: i32,
  channels: i32,
  lights: usize,
  columns: usize,
  levels: usize,
  knee: f32,
): void {
  const size = <usize> channels * sizeof<T>(), end = samples + <usize> pixels * size;
  const next: usize = channels < 3 ? 0 : sizeof<T>();
  const reds = v128.load(columns), greens = v128.load(columns, 16), blues = v128.load(columns, 32);
  const zero = f32x4.splat(0), one = f32x4.splat(1), half = f32x4.splat(0.5), top = f32x4.splat(65535);
  const room = <f32> 1 - knee, whole = f32x4.splat(8388608);
  for (let at = samples; at < end; at += size) {
    let light = f32x4.add(
      f32x4.add(f32x4.mul(lightOf<T>(at, lights), reds), f32x4.mul(lightOf<T>(at + next, lights), greens)),
      f32x4.mul(lightOf<T>(at + 2 * next, lights), blues),
    );
    if (knee > 0) {
      const pairs = f32x4.pmax(light, v128.shuffle<f32>(light, light, 1, 0, 3, 2));
      const brightest = f32x4.extract_lane(f32x4.pmax(pairs, v128.shuffle<f32>(pairs, pairs, 2, 3, 0, 1)), 0);
      if (brightest > knee) {
        const excess = brightest - knee;
        light = f32x4.mul(light, f32x4.splat((knee + room * excess / (excess + room)) / brightest));
      }
    }
    const scaled = f32x4.add(f32x4.mul(f32x4.sqrt(f32x4.pmin(one, f32x4.pmax(zero, light))), top), half);
    // Beside 2²³, a whole number is the low bits of a float. That is quicker than the saturating conversion.
    const steps = i32x4.sub(f32x4.add(f32x4.floor(scaled), whole), whole);
    storeLevel<T>(at + 2 * next, levels, i32x4.extract_lane(steps, 2));
    storeLevel<T>(at + next, levels, i32x4.extract_lane(steps, 1));
    storeLevel<T>(at, levels, i32x4.extract_lane(steps, 0));
  }
}

export function convertBytes(
  samples: usize,
  pixels: i32,
  channels: i32,
  lights: usize,
  columns: usize,
  levels: usize,
  knee: f32,
): void {
  convert<u8>(samples, pixels, channels, lights, columns, levels, knee);
}

export function convertWords(
  samples: usize,
  pixels: i32,
  channels: i32,
  lights: usize,
  columns: usize,
  levels: usize,
  knee: f32,
): void {
  convert<u16>(samples, pixels, channels, lights, columns, levels, knee);
}
