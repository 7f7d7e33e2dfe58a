export function decodePackBits(input: usize, length: u32, state: usize, out: usize, outLimit: u32): i32 {
  const inputEnd = input + length, end = out + outLimit;
  let at = input + (load<u32>(state) >> 3), to = out + load<u32>(state, 4);
  while (at < inputEnd && to < end) {
    const head = <usize> load<u8>(at);
    if (head < 128) {
      if (at + head + 2 > inputEnd) break;
      for (let i: usize = 0; i <= head; i += 16) v128.store(to + i, v128.load(at + i, 1));
      at += head + 2;
      to += head + 1;
    } else if (head > 128) {
      if (at + 2 > inputEnd) break;
      const run = v128.load8_splat(at, 1);
      for (let i: usize = 0; i < 257 - head; i += 16) v128.store(to + i, run);
      at += 2;
      to += 257 - head;
    } else at++;
  }
  store<u32>(state, (at - input) << 3);
  store<u32>(state, to - out, 4);
  return 0;
}
