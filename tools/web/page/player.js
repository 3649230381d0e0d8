'use strict';
// Keeps the clock, and draws only when something has changed.

/** In ticks a second. */
const SPEEDS = [1, 2, 5, 10, 20, 50, 100, 500];

class Player {
  constructor() {
    /** By run. A live one may not have begun, which leaves a hole. @type {Pane[]} */
    this.runs = [];
    this.camera = new Camera();
    /** @type {?Layers} */
    this.layers = null;
    /** In ticks, with a fraction while it plays. */
    this.time = 0;
    this.isPlaying = false;
    /** A robot's name, so that it means the same in both runs. @type {?string} */
    this.selected = null;
    /** The browser's time at the last drawing of an unbroken play. @type {?number} */
    this.drawnAt = null;
    this.isDrawingDue = false;
    this.inspected = '';
    this.isCutOff = false;
    this.scrub = element('#scrub', HTMLInputElement);
    this.speed = element('#speed', HTMLSelectElement);
    this.speed.append(...SPEEDS.map(speed => new Option(`${speed} ticks/s`, String(speed))));
  }

  get panes() {
    return this.runs.filter(Boolean);
  }

  get lastTick() {
    return Math.max(0, ...this.panes.map(pane => pane.recording.lastTick));
  }

  get isLive() {
    return !this.isCutOff && this.panes.some(pane => pane.recording.outcome === null);
  }

  /** @param {string[]} lines */
  async take(lines) {
    for (const line of lines) {
      const [run, kind, first, count, packed] = line.split(' ');
      if (kind === 'head') this.addRun(+run, await unpack(packed));
      const {recording} = this.runs[+run];
      if (kind === 'ticks') recording.chunks.push({first: +first, count: +count, packed});
      if (kind === 'end') recording.outcome = await unpack(packed);
    }
    this.scrub.max = String(this.lastTick);
    showFaults(this.panes.map(pane => pane.recording), this.lastTick);
    this.redraw();
  }

  /** @param {number} run @param {Head} head */
  addRun(run, head) {
    if (!this.layers) {
      this.layers = new Layers(head, () => this.redraw());
      this.speed.value = head.rows ? '5' : '20';
    }
    const {layers} = this;
    layers.offerRadio(head);
    const recording = new Recording(head, figures => {
      for (const {layer, kind} of figures) layers.offer(layer, kind);
      this.redraw();
    });
    const pane = this.runs[run] = new Pane(recording, this.camera, layers);
    bindPointer(this, pane);
    element('#panes', HTMLElement).replaceChildren(...this.panes.map(({root}) => root));
    element('#names', HTMLElement).replaceChildren(...this.names().map(name => new Option(name)));
    document.title = `${this.panes.map(({recording}) => recording.head.name || 'run').join(' and ')} - fleetpact`;
  }

  names() {
    return [...new Set(this.panes.flatMap(({recording: {head}}) =>
      [...head.robots.map(robot => robot.name), ...head.central ? ['arbiter'] : []]))];
  }

  /** @param {?string} name */
  select(name) {
    this.selected = name;
    const [pane] = this.panes;
    const robot = pane?.recording.head.robots.findIndex(other => other.name === name) ?? -1;
    if (robot >= 0) pane.reveal(robot);
    this.redraw();
  }

  /** @param {boolean} isPlaying */
  play(isPlaying) {
    if (isPlaying && this.time >= this.lastTick && !this.isLive) this.time = 0;
    if (!isPlaying) this.time = Math.floor(this.time);
    this.isPlaying = isPlaying;
    this.drawnAt = null;
    element('#play', HTMLElement).textContent = isPlaying ? 'Pause' : 'Play';
    this.redraw();
  }

  /** @param {number} tick */
  seek(tick) {
    this.time = Math.min(Math.max(Math.floor(tick), 0), this.lastTick);
    this.redraw();
  }

  redraw() {
    if (this.isDrawingDue) return;
    this.isDrawingDue = true;
    requestAnimationFrame(now => {
      this.isDrawingDue = false;
      this.draw(now);
    });
  }

  /** @param {number} now */
  draw(now) {
    if (this.isPlaying && this.drawnAt !== null) {
      this.time = Math.min(this.time + Math.min(now - this.drawnAt, 200) / 1000 * +this.speed.value, this.lastTick);
    }
    this.drawnAt = null;
    const panes = this.panes.filter(pane => pane.recording.lastTick >= 0);
    const moments = panes.flatMap(pane => pane.momentAt(this.time, this.selected) ?? []);
    // The clock stands still until a chunk is unpacked, which asks for another drawing.
    if (moments.length < panes.length) return;
    panes.forEach((pane, at) => pane.show(moments[at]));
    const inspected = `${this.selected} ${moments.map(({tick, step}) => [tick, !step])}`;
    if (inspected !== this.inspected) showInspector(moments);
    this.inspected = inspected;
    this.scrub.value = String(Math.floor(this.time));
    const state = this.isLive ? ', live' : this.isCutOff ? ', server gone' : '';
    element('#clock', HTMLElement).textContent = `tick ${Math.floor(this.time)} of ${this.lastTick}${state}`;
    if (!this.isPlaying) return;
    if (this.time < this.lastTick) {
      this.drawnAt = now;
      this.redraw();
    } else if (!this.isLive && panes.length > 0) {
      this.play(false);
    }
  }
}
