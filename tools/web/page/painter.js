'use strict';
// Draws one moment of a run, in the map's coordinates.

const ROBOT_LAYERS = {goals: 'goals', names: 'names', radio: 'radio links', messages: 'messages'};
const INK = '#1d222b';
const ALARM = '#d6232a';

/**
 * `now` is the last tick, and `step` the frame after it, which holds what minds said and thought meanwhile.
 * @typedef {{recording: Recording, tick: number, now: Frame, step: ?Frame, poses: number[], selected: ?number}} Moment
 */

/** Gathers shapes of one style into one path, since a canvas is slow for each call and quick for each shape. */
class Brushes {
  /** @param {CanvasRenderingContext2D} context @param {number} pixel Its size on the map. */
  constructor(context, pixel) {
    this.context = context;
    this.pixel = pixel;
    /** @type {Map<string, {path: Path2D, colour: string, width: number, alpha: number}>} */
    this.batches = new Map();
  }

  /** @param {string} colour @param {number} width In pixels; 0 fills. @param {number} alpha */
  path(colour, width, alpha = 1) {
    const key = `${colour} ${width} ${alpha}`;
    let batch = this.batches.get(key);
    if (!batch) this.batches.set(key, batch = {path: new Path2D(), colour, width, alpha});
    return batch.path;
  }

  flush() {
    const {context} = this;
    context.lineJoin = 'round';
    for (const {path, colour, width, alpha} of this.batches.values()) {
      context.globalAlpha = alpha;
      context.fillStyle = context.strokeStyle = colour;
      context.lineWidth = width * this.pixel;
      if (width > 0) context.stroke(path);
      else context.fill(path);
    }
    context.globalAlpha = 1;
    this.batches.clear();
  }

  /** @param {Path2D} path @param {number[]} points */
  line(path, points) {
    path.moveTo(points[0], points[1]);
    for (let at = 2; at < points.length; at += 2) path.lineTo(points[at], points[at + 1]);
  }

  /** @param {Path2D} path @param {number[]} points @param {number} short How far before the end it stops. */
  arrow(path, points, short = 0) {
    if (points.length < 4) return;
    const [fromX, fromY, toX, toY] = points.slice(-4);
    const angle = Math.atan2(toY - fromY, toX - fromX);
    const [x, y] = [toX - short * Math.cos(angle), toY - short * Math.sin(angle)];
    const size = Math.min(8 * this.pixel, 0.4);
    const barb = (/** @type {number} */ turn) => [x - size * Math.cos(angle + turn), y - size * Math.sin(angle + turn)];
    this.line(path, [...points.slice(0, -2), x, y]);
    this.line(path, [...barb(0.5), x, y, ...barb(-0.5)]);
  }

  /** @param {Path2D} path @param {number} x @param {number} y @param {number} radius */
  circle(path, x, y, radius) {
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
  }

  /** Any figure but links. @param {Figure} figure @param {string} colour @param {boolean} isBold */
  figure({kind, points}, colour, isBold) {
    const stroke = this.path(colour, isBold ? 2.5 : 1.3, isBold ? 0.95 : 0.6);
    if (kind === 'line') this.line(stroke, points);
    if (kind === 'arrow') this.arrow(stroke, points);
    if (kind !== 'polygon' && kind !== 'cells') return;
    const fill = this.path(colour, 0, isBold ? 0.25 : 0.13);
    if (kind === 'cells') {
      for (let at = 0; at < points.length; at += 2) fill.rect(points[at] - 0.5, points[at + 1] - 0.5, 1, 1);
    } else {
      for (const path of [fill, stroke]) this.line(path, [...points, points[0], points[1]]);
    }
  }

  /** Upright, and of one size at any zoom. @param {string} text @param {number} x @param {number} y */
  label(text, x, y, rise = 0) {
    const {context} = this;
    const place = context.getTransform().transformPoint({x, y});
    context.save();
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, place.x, place.y);
    Object.assign(context, {font: '12px system-ui, sans-serif', textAlign: 'center', fillStyle: '#fbfbf9d8'});
    const width = context.measureText(text).width + 4;
    context.fillRect(-width / 2, -7 - rise, width, 14);
    context.fillStyle = INK;
    context.fillText(text, 0, 4 - rise);
    context.restore();
  }

  /** @param {Figure} figure */
  caption({kind, label, points}) {
    if (!label || points.length === 0) return;
    const isArea = kind === 'polygon' || kind === 'cells';
    const middle = (/** @type {number} */ axis) =>
      points.reduce((sum, value, at) => at % 2 === axis ? sum + value : sum, 0) * 2 / points.length;
    const [x, y] = isArea ? [middle(0), middle(1)] : points.slice(-2);
    this.label(label, x, y, isArea ? 0 : 12);
  }
}

class FleetPainter {
  /**
   * @param {Brushes} brushes @param {Moment} moment @param {Layers} layers
   * @param {(x: number, y: number, margin: number) => boolean} isInView
   */
  constructor(brushes, moment, layers, isInView) {
    this.brushes = brushes;
    this.moment = moment;
    this.layers = layers;
    this.head = moment.recording.head;
    this.faults = moment.recording.faultsAt(moment.tick);
    this.visible = [...this.head.robots.keys()].filter(robot =>
      robot === moment.selected || isInView(...this.place(robot), this.head.range + this.head.robots[robot].reach));
  }

  /** @param {number} robot @returns {[number, number]} */
  place(robot) {
    return [this.moment.poses[3 * robot], this.moment.poses[3 * robot + 1]];
  }

  /** @param {number} robot */
  colour(robot) {
    return robot === ARBITER ? INK : this.head.colours[robot % this.head.colours.length];
  }

  /** A robot never gets too small to see. @param {number} robot */
  size(robot) {
    return Math.max(this.head.robots[robot].reach, 2 * this.brushes.pixel);
  }

  /** A selected robot shows every layer. @param {string} layer @param {number} robot */
  shows(layer, robot) {
    return robot === this.moment.selected || this.layers.isOn(layer);
  }

  /** @param {Path2D[]} outlines */
  paint(outlines) {
    this.paintFaultAreas();
    this.paintNotes();
    this.paintRadio();
    this.paintGoals();
    this.brushes.flush();
    for (const robot of this.visible) this.paintBody(robot, outlines[robot]);
    this.brushes.flush();
    this.paintMarks();
    this.brushes.flush();
    this.paintLabels();
  }

  paintFaultAreas() {
    for (const {area} of this.faults) {
      if (area) this.brushes.path(ALARM, 0, 0.1).rect(area[0], area[1], area[2] - area[0], area[3] - area[1]);
    }
  }

  paintNotes() {
    for (const [robot, note] of (this.moment.step ?? this.moment.now).notes) {
      const isSelected = robot === this.moment.selected;
      for (const figure of note.figures) {
        if (!this.shows(figure.layer, robot)) continue;
        if (figure.kind === 'links') this.paintLinks(robot, figure.robots, INK, isSelected ? 2.5 : 1.3);
        else this.brushes.figure(figure, this.colour(robot), isSelected);
      }
      if (isSelected) this.paintLinks(robot, note.waitingOn, ALARM, 2.5);
    }
  }

  /**
   * The arbiter has no place, so its links run from each robot to the next.
   * @param {number} robot @param {number[]} others @param {string} colour @param {number} width
   */
  paintLinks(robot, others, colour, width) {
    others.filter(other => other in this.head.robots).forEach((to, at, bodies) => {
      const from = robot === ARBITER ? bodies[at - 1] ?? to : robot;
      if (from === to) return;
      const path = this.brushes.path(colour, width, 0.8);
      this.brushes.arrow(path, [...this.place(from), ...this.place(to)], this.size(to));
    });
  }

  paintRadio() {
    const {brushes, head, moment} = this;
    for (const robot of this.visible) {
      if (!this.shows(ROBOT_LAYERS.radio, robot)) continue;
      for (const other of neighboursOf(head, moment.now, robot)) {
        const ends = [this.place(robot), this.place(other)];
        const isOut = isCut(this.faults, robot, other, ends);
        brushes.line(isOut ? brushes.path(ALARM, 1, 0.5) : brushes.path('#7d8ba1', 1, 0.3), ends.flat());
      }
    }
    if (!moment.step || !this.layers.isOn(ROBOT_LAYERS.messages)) return;
    const path = brushes.path('#8a3ffc', 1.3, 0.7);
    const seen = new Set();
    for (const {from, to} of moment.step.messages()) {
      const key = from * (head.robots.length + 2) + to;
      if (from === ARBITER || seen.has(key)) continue;
      seen.add(key);
      if (to in head.robots) brushes.arrow(path, [...this.place(from), ...this.place(to)], this.size(to));
      else brushes.circle(path, ...this.place(from), this.size(from) + 3 * brushes.pixel);
    }
  }

  paintGoals() {
    const {brushes, moment} = this;
    this.head.robots.forEach(({reach}, robot) => {
      const {goals, goal} = moment.recording.goalsOf(robot, moment.now);
      if (goals.length === 0 || !this.shows(ROBOT_LAYERS.goals, robot)) return;
      const at = 2 * goal;
      const [x, y] = [goals[at], goals[at + 1]];
      const isSelected = robot === moment.selected;
      const size = isSelected ? Math.max(reach, 7 * brushes.pixel) : Math.min(0.8 * reach, 9 * brushes.pixel);
      const path = brushes.path(this.colour(robot), isSelected ? 3 : Math.min(1.5, 0.1 / brushes.pixel));
      brushes.line(path, [x - size, y, x, y - size, x + size, y, x, y + size, x - size, y]);
    });
  }

  /** @param {number} robot @param {Path2D} outline */
  paintBody(robot, outline) {
    const {brushes, moment} = this;
    const [x, y] = this.place(robot);
    const {turns, reach} = this.head.robots[robot];
    const isDown = (moment.step ?? moment.now).packed.crashed.includes(robot);
    const path = brushes.path(isDown ? '#9aa0aa' : this.colour(robot), 0);
    if (turns && reach > 2 * brushes.pixel) {
      const [cos, sin] = [Math.cos(moment.poses[3 * robot + 2]), Math.sin(moment.poses[3 * robot + 2])];
      path.addPath(outline, {a: cos, b: sin, c: -sin, d: cos, e: x, f: y});
    } else {
      brushes.circle(path, x, y, this.size(robot));
    }
  }

  paintMarks() {
    const {brushes, moment} = this;
    for (const robot of (moment.step ?? moment.now).packed.crashed.filter(id => id !== ARBITER)) {
      const [x, y] = this.place(robot);
      const size = 0.6 * this.size(robot);
      const path = brushes.path(ALARM, 2.5);
      for (const side of [-size, size]) brushes.line(path, [x - size, y - side, x + size, y + side]);
    }
    if (moment.selected === null || moment.selected === ARBITER) return;
    const radius = this.size(moment.selected) + 4 * brushes.pixel;
    brushes.circle(brushes.path(INK, 2), ...this.place(moment.selected), radius);
  }

  paintLabels() {
    const {brushes, moment} = this;
    for (const robot of this.visible) {
      const pixels = this.size(robot) / brushes.pixel;
      // Names of robots that are specks would only hide them.
      if (robot !== moment.selected && (pixels < 7 || !this.layers.isOn(ROBOT_LAYERS.names))) continue;
      brushes.label(this.head.robots[robot].name, ...this.place(robot), pixels + 11);
    }
    if (moment.selected === null) return;
    for (const figure of (moment.step ?? moment.now).notes.get(moment.selected)?.figures ?? []) brushes.caption(figure);
  }
}
