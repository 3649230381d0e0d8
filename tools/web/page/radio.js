'use strict';
// Who is in range of whom. A record leaves that out, since the poses give it.

/** The robots of a frame by the square that they stand in. @type {WeakMap<Frame, Map<number, number[]>>} */
const squaresOfFrames = new WeakMap();

/** @param {number} x @param {number} y */
function squareKey(x, y) {
  return y * 2 ** 24 + x;
}

/** @param {Frame} frame @param {number} side */
function squaresOf(frame, side) {
  let squares = squaresOfFrames.get(frame);
  if (squares) return squares;
  squaresOfFrames.set(frame, squares = new Map());
  for (let robot = 0; 3 * robot < frame.poses.length; robot++) {
    const key = squareKey(Math.floor(frame.poses[3 * robot] / side), Math.floor(frame.poses[3 * robot + 1] / side));
    if (!squares.get(key)?.push(robot)) squares.set(key, [robot]);
  }
  return squares;
}

/** @param {Head} head @param {string[]} rows @param {Frame} frame @param {number} robot */
function withinSteps(head, rows, frame, robot) {
  const squares = squaresOf(frame, 1);
  const queue = [[frame.poses[3 * robot], frame.poses[3 * robot + 1], 0]];
  const seen = new Set([squareKey(queue[0][0], queue[0][1])]);
  for (const [x, y, steps] of queue) {
    if (steps + 1 > head.range) break;
    for (const [nextX, nextY] of [[x + 1, y], [x, y + 1], [x - 1, y], [x, y - 1]]) {
      if (rows[nextY]?.[nextX] !== '.' || seen.has(squareKey(nextX, nextY))) continue;
      seen.add(squareKey(nextX, nextY));
      queue.push([nextX, nextY, steps + 1]);
    }
  }
  return [...seen].flatMap(key => squares.get(key) ?? []);
}

/** @param {Head} head @param {Frame} frame @param {number} robot */
function withinMetres(head, frame, robot) {
  const side = Math.max(head.range, 1);
  const squares = squaresOf(frame, side);
  const [x, y] = frame.poses.slice(3 * robot, 3 * robot + 2);
  return [-1, 0, 1]
    .flatMap(dx => [-1, 0, 1].flatMap(dy =>
      squares.get(squareKey(Math.floor(x / side) + dx, Math.floor(y / side) + dy)) ?? []))
    .filter(other => Math.hypot(frame.poses[3 * other] - x, frame.poses[3 * other + 1] - y) <= head.range);
}

/** @param {Head} head @param {Frame} frame @param {number} robot @returns {number[]} */
function neighboursOf(head, frame, robot) {
  if (!head.radio) return [];
  let found = frame.neighbours.get(robot);
  if (found) return found;
  found = (head.rows ? withinSteps(head, head.rows, frame, robot) : withinMetres(head, frame, robot))
    .filter(other => other !== robot);
  frame.neighbours.set(robot, found);
  return found;
}

/** @param {number[]} area @param {number[]} place */
function isInArea([left, low, right, high], [x, y]) {
  return left <= x && x <= right && low <= y && y <= high;
}

/**
 * Whether nothing passes in at least one direction.
 * @param {Fault[]} faults @param {number} a @param {number} b @param {number[][]} places of the two
 */
function isCut(faults, a, b, places) {
  return faults.some(fault => {
    const {area} = fault;
    if (area && !places.some(place => isInArea(area, place))) return false;
    if (fault.target !== null && fault.target !== a && fault.target !== b) return false;
    if (fault.kind === 'partition') return fault.groups.some(group => group.includes(a) !== group.includes(b));
    return fault.kind === 'mute' || fault.kind === 'crash' || (fault.kind === 'loss' && fault.probability === 1);
  });
}
