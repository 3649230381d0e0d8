'use strict';
// One run, as encoder.cpp packs it. Lists of points are flat: x, y, x, y, ...

const ARBITER = -1;
const EVERYONE = -2;
/** In the order of Figure::Kind. */
const FIGURE_KINDS = /** @type {const} */ (['line', 'arrow', 'polygon', 'cells', 'links']);

/**
 * @typedef {{name: string, outline: string, reach: number, turns: boolean, goals: number[], depart: number}} Robot
 * @typedef {{kind: string, at: number, until: ?number, target: ?number, probability: number,
 *            burst: number, groups: number[][], area: ?number[]}} Fault
 * @typedef {[kind: number, layer: number, label: number, points: number[], robots: number[]]} PackedFigure
 * @typedef {{name: string, about: string, radio: boolean, central: boolean, range: number, bounds: number[],
 *            yUp: boolean, floor: string, obstacles: string, rows: ?string[], colours: string[],
 *            robots: Robot[], faults: Fault[], figures: PackedFigure[], words: string[]}} Head
 * @typedef {[robot: number, waitingFor: number, waitingOn: number[], trouble: number, involved: number[],
 *            figures: PackedFigure[]]} PackedNote
 * @typedef {{poses: number[], goals: number[], arrived: number, crashed: number[], messages?: number[],
 *            notes?: PackedNote[], live?: Record<number, [goal: number[], job: string]>}} PackedFrame
 *
 * @typedef {{kind: typeof FIGURE_KINDS[number], layer: string, label: string, points: number[],
 *            robots: number[]}} Figure
 * @typedef {{waitingFor: string, waitingOn: number[], trouble: string, involved: number[], figures: Figure[]}} Note
 * @typedef {{round: number, from: number, to: number, kind: string, bytes: number}} Message
 * @typedef {{first: number, count: number, packed: string, frames?: Frame[], isAskedFor?: boolean}} Chunk
 */

/** @param {string} packed @returns {Promise<any>} */
function unpack(packed) {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'))).json();
}

/** @param {PackedFigure[]} figures @param {string[]} words @returns {Figure[]} */
function unpackFigures(figures, words) {
  return figures.map(([kind, layer, label, points, robots]) =>
    ({kind: FIGURE_KINDS[kind], layer: words[layer], label: words[label], points, robots}));
}

/** The state at a tick, and what happened in the step that led to it. */
class Frame {
  /** @param {PackedFrame} packed @param {string[]} words @param {?Frame} before */
  constructor(packed, words, before) {
    this.packed = packed;
    this.words = words;
    this.poses = packed.poses;
    this.hasDetail = packed.notes !== undefined;
    /** @type {Map<number, Note>} */
    this.notes = new Map(before?.notes);
    for (const [robot, waitingFor, waitingOn, trouble, involved, figures] of packed.notes ?? []) {
      this.notes.set(robot, {waitingFor: words[waitingFor], waitingOn, trouble: words[trouble], involved,
                             figures: unpackFigures(figures, words)});
    }
    /** Filled in when first asked for. @type {Map<number, number[]>} */
    this.neighbours = new Map();
  }

  /** @returns {Generator<Message>} */
  * messages() {
    const flat = this.packed.messages ?? [];
    for (let at = 0; at < flat.length; at += 5) {
      const [round, from, to, kind, bytes] = flat.slice(at, at + 5);
      yield {round, from, to, kind: this.words[kind], bytes};
    }
  }
}

class Recording {
  static CHUNKS_KEPT = 8;

  /** @param {Head} head @param {(figures: Figure[]) => void} onUnpacked Told of a figure from each layer of a chunk. */
  constructor(head, onUnpacked) {
    this.head = head;
    this.onUnpacked = onUnpacked;
    this.figures = unpackFigures(head.figures, head.words);
    /** @type {Chunk[]} */
    this.chunks = [];
    /** Those that are unpacked, the least recently used first. @type {Set<Chunk>} */
    this.open = new Set();
    /** How it ended, in words. @type {?string} */
    this.outcome = null;
  }

  /** -1 while there is no frame. */
  get lastTick() {
    const last = this.chunks.at(-1);
    return last ? last.first + last.count - 1 : -1;
  }

  /** @param {number} id */
  nameOf(id) {
    return id === ARBITER ? 'the arbiter' : id === EVERYONE ? 'all in range' : this.head.robots[id]?.name ?? 'nobody';
  }

  /**
   * A robot's goals, the place among them of the one that it is bound for, and the job that it has begun.
   * @param {number} robot @param {Frame} frame
   */
  goalsOf(robot, frame) {
    const live = frame.packed.live?.[robot];
    return live ? {goals: live[0], goal: 0, job: live[1]} :
      {goals: this.head.robots[robot].goals, goal: frame.packed.goals[robot], job: ''};
  }

  /** @param {number} tick @returns {Fault[]} */
  faultsAt(tick) {
    return this.head.faults.filter(fault => fault.at <= tick && tick < (fault.until ?? Infinity));
  }

  /**
   * The frame, or the last one for a later tick. Null until it is unpacked, which this sets going.
   * @param {number} wanted @returns {?Frame}
   */
  frame(wanted) {
    const tick = Math.min(wanted, this.lastTick);
    if (tick < 0) return null;
    let [low, high] = [0, this.chunks.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.chunks[middle].first <= tick) low = middle;
      else high = middle - 1;
    }
    const chunk = this.chunks[low];
    this.use(chunk);
    if (chunk.frames && low + 1 < this.chunks.length) this.use(this.chunks[low + 1]);
    return chunk.frames?.[tick - chunk.first] ?? null;
  }

  /** @param {Chunk} chunk */
  async use(chunk) {
    this.open.delete(chunk);
    this.open.add(chunk);
    for (const stale of [...this.open].slice(0, -Recording.CHUNKS_KEPT)) {
      this.open.delete(stale);
      stale.frames = undefined;
    }
    if (chunk.frames || chunk.isAskedFor) return;
    chunk.isAskedFor = true;
    /** @type {{words: string[], frames: PackedFrame[]}} */
    const {words, frames} = await unpack(chunk.packed);
    chunk.isAskedFor = false;
    /** @type {?Frame} */
    let before = null;
    if (this.open.has(chunk)) chunk.frames = frames.map(packed => before = new Frame(packed, words, before));
    /** @type {Map<number, PackedFigure>} */
    const samples = new Map();
    for (const {notes} of frames) notes?.forEach(note => note[5].forEach(figure => samples.set(figure[1], figure)));
    this.onUnpacked(unpackFigures([...samples.values()], words));
  }
}
