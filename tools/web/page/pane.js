'use strict';
// The part of the page that shows one run: a still canvas for the floor, under one for the fleet.

/**
 * @template {Element} T
 * @param {string} selector @param {new () => T} type @param {ParentNode} within @returns {T}
 */
function element(selector, type, within = document) {
  const found = within.querySelector(selector);
  if (found instanceof type) return found;
  throw new Error(`the page has no ${selector}`);
}

/** All text goes in by this door, so none is ever taken for markup. @param {string} tag @param {string} text */
function textElement(tag, text, className = '') {
  return Object.assign(document.createElement(tag), {textContent: text, className});
}

/** Panes share one, so that they show the same place. It is relative to the view of the whole map. */
class Camera {
  zoom = 1;
  x = 0.5;
  y = 0.5;
}

class Pane {
  /** @param {Recording} recording @param {Camera} camera @param {Layers} layers */
  constructor(recording, camera, layers) {
    this.recording = recording;
    this.camera = camera;
    this.layers = layers;
    const {head} = recording;
    const template = element('#pane', HTMLTemplateElement).content;
    this.root = document.importNode(element('section', HTMLElement, template), true);
    element('.name', HTMLElement, this.root).textContent = head.name;
    Object.assign(element('.about', HTMLElement, this.root), {textContent: head.about, title: head.about});
    this.state = element('.state', HTMLElement, this.root);
    this.floorCanvas = element('.floor', HTMLCanvasElement, this.root);
    this.canvas = element('.fleet', HTMLCanvasElement, this.root);
    this.floor = new Path2D(head.floor);
    this.obstacles = new Path2D(head.obstacles);
    this.outlines = head.robots.map(robot => new Path2D(robot.outline));
    /** What the floor was last drawn for. */
    this.floorKey = '';
    /** @type {?Moment} */
    this.moment = null;
    for (const figure of recording.figures) layers.offer(figure.layer, 'map');
  }

  /** From the map to the pane's CSS pixels. */
  transform() {
    const {bounds: [left, low, right, high], yUp} = this.recording.head;
    const {clientWidth: width, clientHeight: height} = this.canvas;
    const scale = this.camera.zoom * Math.max(0.94 * Math.min(width / (right - left), height / (high - low)), 1e-9);
    return new DOMMatrix().translate(width / 2, height / 2).scale(scale, yUp ? -scale : scale)
      .translate(-left - this.camera.x * (right - left), -low - this.camera.y * (high - low));
  }

  /** Moves the map by so many pixels. @param {number} dx @param {number} dy */
  pan(dx, dy) {
    const [left, low, right, high] = this.recording.head.bounds;
    const {a, d} = this.transform();
    this.camera.x -= dx / a / (right - left);
    this.camera.y -= dy / d / (high - low);
  }

  /** Keeps the pixel (x, y) over the same place. @param {number} factor */
  zoom(factor, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2) {
    const place = this.transform().inverse().transformPoint({x, y});
    this.camera.zoom = Math.min(Math.max(this.camera.zoom * factor, 0.5), 500);
    const moved = this.transform().transformPoint(place);
    this.pan(x - moved.x, y - moved.y);
  }

  /** Pans to the robot, unless it is in view. @param {number} robot */
  reveal(robot) {
    if (!this.moment || robot === ARBITER) return;
    const {poses} = this.moment;
    const {x, y} = this.transform().transformPoint({x: poses[3 * robot], y: poses[3 * robot + 1]});
    const {clientWidth: width, clientHeight: height} = this.canvas;
    if (x < 0 || y < 0 || x > width || y > height) this.pan(width / 2 - x, height / 2 - y);
  }

  /** The robot at or near a pixel. @param {number} x @param {number} y @returns {?Robot} */
  robotAt(x, y) {
    const transform = this.transform();
    const place = transform.inverse().transformPoint({x, y});
    const poses = this.moment?.poses ?? [];
    let [nearest, least] = [/** @type {?Robot} */ (null), Infinity];
    for (const [at, robot] of this.recording.head.robots.entries()) {
      const distance = Math.hypot(poses[3 * at] - place.x, poses[3 * at + 1] - place.y);
      if (distance < least && distance < robot.reach + 8 / transform.a) [nearest, least] = [robot, distance];
    }
    return nearest;
  }

  /** Null while its frames are being unpacked. @param {number} time @param {?string} name @returns {?Moment} */
  momentAt(time, name) {
    const {recording} = this;
    const tick = Math.min(Math.floor(time), recording.lastTick);
    const [now, next] = [recording.frame(tick), recording.frame(tick + 1)];
    if (!now || !next) return null;
    const poses = now.poses.map((value, at) => {
      const change = next.poses[at] - value;
      return value + (time % 1) * (at % 3 === 2 ? Math.atan2(Math.sin(change), Math.cos(change)) : change);
    });
    const robot = recording.head.robots.findIndex(other => other.name === name);
    const selected = robot >= 0 ? robot : name === 'arbiter' && recording.head.central ? ARBITER : null;
    return {recording, tick, now, step: next === now ? null : next, poses, selected};
  }

  /** @param {Moment} moment */
  show(moment) {
    this.moment = moment;
    const transform = this.transform();
    const {clientWidth: width, clientHeight: height} = this.canvas;
    const floorKey = `${transform} ${width} ${height} ${devicePixelRatio} ${this.layers.changes}`;
    if (floorKey !== this.floorKey) this.paintFloor(this.cleared(this.floorCanvas, transform));
    this.floorKey = floorKey;
    const {a, d, e, f} = transform;
    new FleetPainter(this.cleared(this.canvas, transform), moment, this.layers, (x, y, margin) =>
      Math.abs(a * x + e - width / 2) < width / 2 + a * margin &&
      Math.abs(d * y + f - height / 2) < height / 2 + a * margin,
    ).paint(this.outlines);
    const {head, outcome} = this.recording;
    const arbiter = moment.step?.packed.crashed.includes(ARBITER) ? '; the arbiter is down' : '';
    const progress = `${moment.now.packed.arrived} of ${head.robots.length} arrived${arbiter}`;
    const state = moment.step ? progress : outcome ?? progress;
    if (this.state.title !== state) this.state.title = this.state.textContent = state;
  }

  /** @param {HTMLCanvasElement} canvas @param {DOMMatrix} transform */
  cleared(canvas, transform) {
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map(side => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, {width, height});
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    context.resetTransform();
    context.clearRect(0, 0, width, height);
    context.setTransform(new DOMMatrix().scale(devicePixelRatio).multiply(transform));
    return new Brushes(context, 1 / transform.a);
  }

  /** @param {Brushes} brushes */
  paintFloor(brushes) {
    const {bounds: [left, low, right, high], rows, colours} = this.recording.head;
    brushes.path('#fbfbf9', 0).addPath(this.floor);
    brushes.path('#39414f', 0).addPath(this.obstacles);
    if (rows && brushes.pixel < 1 / 12) {
      const path = brushes.path('#39414f', 1, 0.08);
      for (let x = left; x < right; x++) brushes.line(path, [x, low, x, high]);
      for (let y = low; y < high; y++) brushes.line(path, [left, y, right, y]);
    }
    const figures = this.recording.figures.filter(figure => this.layers.isOn(figure.layer));
    const layers = [...new Set(this.recording.figures.map(figure => figure.layer))];
    for (const figure of figures) {
      const isLine = figure.kind === 'line' || figure.kind === 'arrow';
      brushes.figure(figure, isLine ? '#556' : colours[layers.indexOf(figure.layer) % colours.length], false);
    }
    brushes.flush();
    if (brushes.pixel < 1 / 25) figures.forEach(figure => brushes.caption(figure));
  }
}
