'use strict';
// Ties the mouse and the keys to the player, and feeds it from the page or from the server.

/** @param {Player} player @param {Pane} pane */
function bindPointer(player, pane) {
  const {canvas} = pane;
  /** @type {?{x: number, y: number, moved: number}} */
  let drag = null;
  canvas.onpointerdown = event => {
    canvas.setPointerCapture(event.pointerId);
    drag = {x: event.clientX, y: event.clientY, moved: 0};
  };
  canvas.onpointermove = event => {
    if (!drag) return;
    const [dx, dy] = [event.clientX - drag.x, event.clientY - drag.y];
    drag = {x: event.clientX, y: event.clientY, moved: drag.moved + Math.hypot(dx, dy)};
    pane.pan(dx, dy);
    player.redraw();
  };
  canvas.onpointerup = event => {
    if (drag && drag.moved < 4) player.select(pane.robotAt(event.offsetX, event.offsetY)?.name ?? null);
    drag = null;
  };
  canvas.onpointercancel = () => drag = null;
  canvas.addEventListener('wheel', event => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    pane.zoom(Math.exp(-pixels / 400), event.offsetX, event.offsetY);
    player.redraw();
  }, {passive: false});
  new ResizeObserver(() => player.redraw()).observe(canvas);
}

/** @param {Player} player @returns {Record<string, (times: number) => void>} */
function actionsOf(player) {
  const step = (/** @type {number} */ ticks) => {
    player.play(false);
    player.seek(player.time + ticks);
  };
  const cycle = (/** @type {number} */ by) => {
    const names = player.names();
    const at = player.selected === null ? Math.min(-by, 0) : names.indexOf(player.selected);
    player.select(names.at((at + by) % names.length) ?? null);
  };
  const hasten = (/** @type {number} */ by) =>
    player.speed.selectedIndex = Math.min(Math.max(player.speed.selectedIndex + by, 0), SPEEDS.length - 1);
  return {
    ' ': () => player.play(!player.isPlaying),
    arrowleft: times => step(-times),
    arrowright: times => step(times),
    home: () => player.seek(0),
    end: () => player.seek(Infinity),
    '[': () => hasten(-1),
    ']': () => hasten(1),
    '+': () => player.panes[0]?.zoom(1.4),
    '=': () => player.panes[0]?.zoom(1.4),
    '-': () => player.panes[0]?.zoom(1 / 1.4),
    0: () => Object.assign(player.camera, new Camera()),
    w: () => player.panes[0]?.pan(0, 60),
    a: () => player.panes[0]?.pan(60, 0),
    s: () => player.panes[0]?.pan(0, -60),
    d: () => player.panes[0]?.pan(-60, 0),
    n: () => cycle(1),
    p: () => cycle(-1),
    escape: () => player.select(null),
  };
}

/** @param {Player} player */
function bindControls(player) {
  const actions = actionsOf(player);
  const act = (/** @type {string} */ key, times = 1) => {
    actions[key](times);
    player.redraw();
  };
  for (const [id, key] of [['#play', ' '], ['#back', 'arrowleft'], ['#on', 'arrowright'], ['#fit', '0']]) {
    element(id, HTMLElement).onclick = () => act(key);
  }
  player.scrub.oninput = () => player.seek(+player.scrub.value);
  const find = element('#find', HTMLInputElement);
  find.oninput = () => player.select(find.value || null);
  // A control that was clicked gives up the focus, so that Space plays. One reached by Tab keeps its own keys.
  document.onclick = ({target, detail}) => {
    const needsFocus = target === find || player.speed.contains(/** @type {Node} */ (target));
    if (detail > 0 && !needsFocus && document.activeElement instanceof HTMLElement) document.activeElement.blur();
  };
  document.onkeydown = event => {
    const key = event.key.toLowerCase();
    if (event.target === find) {
      if (key === 'enter' || key === 'escape') find.blur();
      return;
    }
    const isTaken = key === ' ' && event.target !== document.body && event.target !== player.scrub;
    if (isTaken || event.metaKey || event.ctrlKey !== event.altKey || !Object.hasOwn(actions, key)) return;
    event.preventDefault();
    act(key, event.shiftKey ? 10 : 1);
  };
}

/** @param {string} text */
function linesOf(text) {
  return text.split('\n').filter(Boolean);
}

/** Asks for new lines until the server is gone. @param {Player} player */
async function follow(player) {
  player.play(true);
  for (let taken = 0; ;) {
    const answer = await fetch(`lines?from=${taken}`).then(response => response.text()).catch(() => null);
    if (answer === null) break;
    const lines = linesOf(answer);
    taken += lines.length;
    if (lines.length > 0) await player.take(lines);
    else await new Promise(resolve => setTimeout(resolve, player.isLive ? 100 : 1000));
  }
  player.isCutOff = true;
  player.redraw();
}

async function start() {
  const player = new Player();
  bindControls(player);
  const holder = element('#lines', HTMLElement);
  const lines = linesOf(holder.textContent ?? '');
  holder.remove();
  if (lines.length === 0) return follow(player);
  await player.take(lines);
  const wishes = new URLSearchParams(location.hash.slice(1));
  player.select(wishes.get('robot'));
  if (wishes.has('tick')) player.seek(Number(wishes.get('tick')) || 0);
  else player.play(!matchMedia('(prefers-reduced-motion: reduce)').matches);
}

document.addEventListener('DOMContentLoaded', () => start().catch(error => {
  element('#panes', HTMLElement).replaceChildren(textElement('p', `This replay cannot be shown: ${error.message}`));
}));
