'use strict';
// What stands round the panes: the layers' switches, the inspector and the faults on the timeline.

class Layers {
  /** @param {Head} head @param {() => void} onChange */
  constructor(head, onChange) {
    this.robots = head.robots.length;
    this.onChange = onChange;
    this.changes = 0;
    /** @type {Map<string, boolean>} */
    this.states = new Map();
    this.add(ROBOT_LAYERS.goals, true);
    this.add(ROBOT_LAYERS.names, this.robots <= 20);
  }

  /** Of two runs side by side, just one may have a radio. @param {Head} head */
  offerRadio(head) {
    if (!head.radio || this.states.has(ROBOT_LAYERS.radio)) return;
    const [left, low, right, high] = head.bounds;
    const inRange = head.robots.length * Math.min(1, 3 * head.range ** 2 / ((right - left) * (high - low)));
    this.add(ROBOT_LAYERS.radio, head.robots.length <= 150 && inRange <= 6);
    this.add(ROBOT_LAYERS.messages, false);
  }

  /** @param {string} layer */
  isOn(layer) {
    return this.states.get(layer) ?? false;
  }

  /** A method's layer starts switched on, unless it would bury the fleet. @param {string} layer @param {string} kind */
  offer(layer, kind) {
    if (this.states.has(layer)) return;
    this.add(layer, kind === 'map' || kind === 'links' || this.robots <= (kind === 'cells' ? 8 : 150));
  }

  /** @param {string} layer @param {boolean} checked */
  add(layer, checked) {
    this.states.set(layer, checked);
    const box = Object.assign(document.createElement('input'), {type: 'checkbox', checked});
    box.onchange = () => {
      this.states.set(layer, box.checked);
      this.changes++;
      this.onChange();
    };
    const label = textElement('label', ` ${layer}`);
    label.prepend(box);
    element('#layers', HTMLElement).append(label);
  }
}

/** @param {Recording} recording @param {Fault} fault */
function faultInWords(recording, {kind, probability, burst, target, area}) {
  return `${kind}${probability < 1 ? ` ${+(100 * probability).toFixed(1)}%` : ''}` +
         (burst > 0 ? ` in bursts of ${burst} tick${burst === 1 ? '' : 's'}` : '') + (area ? ' in an area' : '') +
         (target === null ? '' : ` at ${recording.nameOf(target)}`);
}

/** @param {Moment} moment @param {number} id @returns {HTMLElement[]} */
function describeState({recording, tick, now, step}, id) {
  /** @type {HTMLElement[]} */
  const lines = [];
  const say = (/** @type {string} */ text, className = '') => lines.push(textElement('p', text, className));
  const pair = (/** @type {number[]} */ list, /** @type {number} */ at) =>
    `(${+list[at].toFixed(2)}, ${+list[at + 1].toFixed(2)})`;
  const named = (/** @type {number[]} */ ids) =>
    ids.length ? ` (${ids.map(other => recording.nameOf(other)).join(', ')})` : '';
  if (id !== ARBITER) {
    const {depart} = recording.head.robots[id];
    const {goals, goal, job} = recording.goalsOf(id, now);
    const errand = goals.length === 0 ? 'idle' : tick < depart ? `departs at tick ${depart}` :
      `goal ${pair(goals, 2 * goal)}${goals.length > 2 ? `, ${goal + 1} of ${goals.length / 2}` : ''}`;
    say(`At ${pair(now.poses, 3 * id)}; ${errand}${job ? `, for the job ${job}` : ''}.`);
  }
  const note = (step ?? now).notes.get(id);
  if ((step ?? now).packed.crashed.includes(id)) say('It is down.', 'waits');
  if (note?.waitingFor) say(`It waits for ${note.waitingFor}${named(note.waitingOn)}.`, 'waits');
  if (note?.trouble) say(`It has given up: ${note.trouble}${named(note.involved)}.`, 'waits');
  for (const {layer, label, robots} of note?.figures.filter(figure => figure.kind === 'links').slice(0, 20) ?? []) {
    say(`${label || layer}${named(robots)}`, 'hint');
  }
  const faults = recording.faultsAt(tick).filter(fault => (fault.target ?? id) === id);
  if (faults.length) say(`Faults: ${faults.map(fault => faultInWords(recording, fault)).join(', ')}.`);
  return lines;
}

/** @param {Moment} moment @param {number} id @returns {HTMLElement[]} */
function describeMessages({recording, now, step}, id) {
  const MOST_SHOWN = 60;
  if (!step || !recording.head.radio) return [];
  if (!step.hasDetail) return [textElement('p', 'Messages and sketches of this tick did not fit in the page.', 'hint')];
  const heard = id === ARBITER ? [] : [ARBITER, ...neighboursOf(recording.head, now, id)];
  const own = [...step.messages()]
    .filter(({from, to}) => from === id || to === id || (to === EVERYONE && heard.includes(from)));
  const list = document.createElement('ol');
  for (const {round, from, to, kind, bytes} of own.slice(0, MOST_SHOWN)) {
    const way = from === id ? `to ${recording.nameOf(to)}` : `from ${recording.nameOf(from)}`;
    list.append(textElement('li', `${round}: ${kind || 'message'} ${way}, ${bytes} B`, from === id ? '' : 'hint'));
  }
  if (own.length > MOST_SHOWN) list.append(textElement('li', `and ${own.length - MOST_SHOWN} more`));
  return [textElement('h2', own.length ? 'Messages, by round' : 'No messages in this step'), list];
}

/** @param {Moment[]} moments */
function showInspector(moments) {
  const parts = moments.flatMap(moment => {
    const {recording, selected} = moment;
    if (selected === null) return [];
    const title = recording.nameOf(selected) + (moments.length > 1 ? ` in ${recording.head.name}` : '');
    return [textElement('h3', title), ...describeState(moment, selected), ...describeMessages(moment, selected)];
  });
  const hint = textElement('p', 'Click a robot to see what it waits for, and its messages.', 'hint');
  element('#inspector', HTMLElement).replaceChildren(...parts.length > 0 ? parts : [hint]);
}

/**
 * Faults that overlap get lanes of their own, while there are lanes left.
 * @param {Recording[]} recordings @param {number} lastTick
 */
function showFaults(recordings, lastTick) {
  const MOST_LANES = 8;
  const share = (/** @type {number} */ ticks) => `${100 * ticks / Math.max(lastTick, 1)}%`;
  const areAlike = new Set(recordings.map(recording => JSON.stringify(recording.head.faults))).size === 1;
  const faults = recordings.slice(0, areAlike ? 1 : undefined)
    .flatMap(recording => recording.head.faults.filter(({at}) => at < lastTick).map(fault => ({recording, fault})))
    .sort((a, b) => a.fault.at - b.fault.at);
  /** @type {{row: HTMLElement, end: number}[]} */
  const lanes = [];
  for (const {recording, fault} of faults) {
    const words = faultInWords(recording, fault) + (areAlike ? '' : ` in ${recording.head.name}`);
    const end = Math.min(fault.until ?? lastTick, lastTick);
    const bar = textElement('span', words);
    bar.title = `${words}, from tick ${fault.at}${fault.until === null ? '' : ` to ${fault.until}`}`;
    Object.assign(bar.style, {left: share(fault.at), width: share(end - fault.at)});
    const free = lanes.findIndex(lane => lane.end <= fault.at);
    const place = free >= 0 ? free : Math.min(lanes.length, MOST_LANES - 1);
    const lane = lanes[place] ??= {row: textElement('div', '', 'lane'), end};
    lane.end = Math.max(lane.end, end);
    lane.row.append(bar);
  }
  element('#faults', HTMLElement).replaceChildren(...lanes.map(lane => lane.row));
}
