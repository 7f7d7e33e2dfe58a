/**
 * The same vector, in a form that stays in a register. V8 rebuilds a constant vector at each use, at three to five
 * instructions; it cannot know that the memory has fewer than 2¹⁷ pages. Call it before the loop.
 */
// @inline
export function hoisted(constant: v128): v128 {
  return v128.xor(constant, i32x4.splat(memory.size() >>> 17));
}
