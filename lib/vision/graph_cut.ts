// The minimum cut of a four-connected grid, by growing search trees from both ends (Boykov and Kolmogorov, 2004).

const FREE = 0, INSIDE = 1, OUTSIDE = 2;
/** A node's parent is a direction from 0 to 3, or one of these. Flipping a direction's low bit reverses it. */
const ROOT = 4, ORPHAN = 5;

function insideOnly(trees: Uint8Array): Uint8Array {
  for (let p = 0; p < trees.length; p++) trees[p] &= INSIDE;
  return trees;
}

/** Splits a grid into inside and outside at the least total cost. Each instance solves one problem. */
export class GridCut {
  readonly #width: number;
  readonly #height: number;
  readonly #steps: Int32Array;
  readonly #gain: Float32Array;
  readonly #room: Float32Array;
  readonly #tree: Uint8Array;
  readonly #parent: Uint8Array;
  readonly #checkedAt: Int32Array;
  readonly #depth: Int32Array;
  readonly #queue: Int32Array;
  readonly #queued: Uint8Array;
  readonly #orphans: number[] = [];
  #head = 0;
  #tail = 0;
  #time = 0;

  constructor(width: number, height: number) {
    // A spare row above and below keeps every neighbour's index within the arrays.
    const nodes = width * (height + 2);
    this.#width = width;
    this.#height = height;
    this.#steps = Int32Array.of(1, -1, width, -width);
    this.#gain = new Float32Array(nodes);
    this.#room = new Float32Array(nodes * 4);
    this.#tree = new Uint8Array(nodes);
    this.#parent = new Uint8Array(nodes);
    this.#checkedAt = new Int32Array(nodes);
    this.#depth = new Int32Array(nodes);
    this.#queue = new Int32Array(nodes + 1);
    this.#queued = new Uint8Array(nodes);
  }

  /** Adds to what is gained if a pixel is inside; a negative amount favours outside. */
  favour(pixel: number, amount: number): void {
    this.#gain[pixel + this.#width] += amount;
  }

  /** Sets the cost of a pixel being inside while its right or lower neighbour is outside, and that of the reverse. */
  link(pixel: number, down: boolean, cost: number, reverseCost: number): void {
    const node = pixel + this.#width, direction = down ? 2 : 0;
    this.#room[node * 4 + direction] = cost;
    this.#room[(node + this.#steps[direction]) * 4 + direction + 1] = reverseCost;
  }

  /** Returns 1 for each pixel inside. Where both choices cost the same, a pixel is outside. */
  solve(): Uint8Array {
    const first = this.#width, end = first * (this.#height + 1);
    this.#parent.fill(ROOT, first, end);
    this.#plant(first, end);
    this.#activateBorders(first, end);
    this.#growAll();
    return insideOnly(this.#tree.slice(first, end));
  }

  #plant(first: number, end: number): void {
    const gain = this.#gain, tree = this.#tree;
    for (let node = first; node < end; node++) tree[node] = gain[node] > 0 ? INSIDE : gain[node] < 0 ? OUTSIDE : FREE;
  }

  #activateBorders(first: number, end: number): void {
    const tree = this.#tree, row = this.#width;
    for (let node = first; node < end; node++) {
      const own = tree[node];
      if (own === FREE) continue;
      if (tree[node - 1] !== own || tree[node + 1] !== own || tree[node - row] !== own || tree[node + row] !== own) {
        this.#activate(node);
      }
    }
  }

  #growAll(): void {
    while (this.#head !== this.#tail) {
      const node = this.#queue[this.#head];
      if (this.#tree[node] !== FREE && this.#grow(node)) continue;
      this.#queued[node] = 0;
      if (++this.#head === this.#queue.length) this.#head = 0;
    }
  }

  #activate(node: number): void {
    if (this.#queued[node]) return;
    this.#queued[node] = 1;
    this.#queue[this.#tail] = node;
    if (++this.#tail === this.#queue.length) this.#tail = 0;
  }

  /** Claims the free neighbours. Where it meets the other tree it pushes flow along that path and returns true. */
  #grow(node: number): boolean {
    const tree = this.#tree, own = tree[node];
    for (let direction = 0; direction < 4; direction++) {
      const next = node + this.#steps[direction];
      const edge = own === INSIDE ? node * 4 + direction : next * 4 + (direction ^ 1);
      if (tree[next] === own || this.#room[edge] <= 0) continue;
      if (tree[next] !== FREE) {
        this.#push(edge);
        for (let i = 0; i < this.#orphans.length; i++) this.#adopt(this.#orphans[i]);
        this.#orphans.length = 0;
        return true;
      }
      tree[next] = own;
      this.#parent[next] = direction ^ 1;
      this.#checkedAt[next] = this.#checkedAt[node];
      this.#depth[next] = this.#depth[node] + 1;
      this.#activate(next);
    }
    return false;
  }

  #push(bridge: number): void {
    const room = this.#room, parent = this.#parent, steps = this.#steps, gain = this.#gain;
    const from = bridge >> 2, to = from + steps[bridge & 3];
    let flow = room[bridge], node = from;
    for (; parent[node] !== ROOT; node += steps[parent[node]]) {
      flow = Math.min(flow, room[(node + steps[parent[node]]) * 4 + (parent[node] ^ 1)]);
    }
    flow = Math.min(flow, gain[node]);
    for (node = to; parent[node] !== ROOT; node += steps[parent[node]]) {
      flow = Math.min(flow, room[node * 4 + parent[node]]);
    }
    flow = Math.min(flow, -gain[node]);
    room[bridge] -= flow;
    room[to * 4 + (bridge & 3 ^ 1)] += flow;
    this.#time++;
    this.#drain(from, flow, true);
    this.#drain(to, flow, false);
  }

  /** Takes flow off the edges from a node to its root. A node whose edge is used up becomes an orphan. */
  #drain(node: number, flow: number, inside: boolean): void {
    const room = this.#room, parent = this.#parent;
    while (parent[node] !== ROOT) {
      const direction = parent[node], next = node + this.#steps[direction];
      const up = node * 4 + direction, down = next * 4 + (direction ^ 1), used = inside ? down : up;
      room[inside ? up : down] += flow;
      room[used] -= flow;
      if (room[used] <= 0) this.#orphan(node);
      node = next;
    }
    this.#gain[node] += inside ? -flow : flow;
    if (this.#gain[node] === 0) this.#orphan(node);
  }

  #orphan(node: number): void {
    this.#parent[node] = ORPHAN;
    this.#orphans.push(node);
  }

  /** The steps from a node to its root, or -1 if an orphan is in the way. */
  #depthOf(start: number): number {
    const parent = this.#parent, checkedAt = this.#checkedAt, time = this.#time;
    let depth = 0, node = start;
    for (; checkedAt[node] !== time && parent[node] !== ROOT; node += this.#steps[parent[node]], depth++) {
      if (parent[node] === ORPHAN) return -1;
    }
    if (parent[node] !== ROOT) depth += this.#depth[node];
    for (let at = start, left = depth; at !== node; at += this.#steps[parent[at]]) {
      checkedAt[at] = time;
      this.#depth[at] = left--;
    }
    return depth;
  }

  #adopt(node: number): void {
    const tree = this.#tree, own = tree[node];
    let best = -1, least = 0x7fffffff, feeders = 0;
    for (let direction = 0; direction < 4; direction++) {
      const next = node + this.#steps[direction];
      const edge = own === INSIDE ? next * 4 + (direction ^ 1) : node * 4 + direction;
      if (tree[next] !== own || this.#room[edge] <= 0) continue;
      feeders |= 1 << direction;
      const depth = this.#depthOf(next);
      if (depth < 0 || depth >= least) continue;
      best = direction;
      least = depth;
    }
    if (best >= 0) {
      this.#parent[node] = best;
      this.#checkedAt[node] = this.#time;
      this.#depth[node] = least + 1;
      return;
    }
    tree[node] = FREE;
    for (let direction = 0; direction < 4; direction++) {
      const next = node + this.#steps[direction];
      if (tree[next] !== own) continue;
      if (feeders >> direction & 1) this.#activate(next);
      if (this.#parent[next] === (direction ^ 1)) this.#orphan(next);
    }
  }
}
