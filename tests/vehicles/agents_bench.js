// Usage: node agents_bench.js ROBOTS. So many agents shuttle as many virtual vehicles, in pairs that meet head
// on, at a density that does not depend on their number. Half way through, the first agent is killed.
import {readFileSync} from 'node:fs';
import {setTimeout as sleep} from 'node:timers/promises';
import {AgentFleet} from './agent_fleet.js';
import {Yard, freePort, until} from './yard.js';

const SECONDS = 30;
const count = Number(process.argv[2] ?? 50);
const width = 8 * Math.ceil(count / 2);

const yard = await Yard.open(async yard => {
  yard.robots = Array.from({length: count}, (_, number) => {
    const [x, y] = [4 + 8 * Math.floor(number / 2), number % 2 ? 10 : 2];
    return {id: `r${number}`, vehicle: {serial: `${number}`}, start: [x + (number % 2), y], goal: [x + (number % 2), 12 - y]};
  });
});
/** @type {Map<string, number>} */
const driven = new Map();
const note = yard.note.bind(yard);
yard.note = (/** @type {string} */ id, /** @type {import('./yard.js').Place} */ place) => {
  const before = yard.places.get(id) ?? place;
  driven.set(id, (driven.get(id) ?? 0) + Math.hypot(place.x - before.x, place.y - before.y));
  note(id, place);
};
const fleet = new AgentFleet(yard, '127.0.0.1', {
  map: {boundary: [[0, 0], [width, 0], [width, 12], [0, 12]]},
  robots: yard.robots.map(({id, vehicle, start, goal}) => ({id, vehicle, start, goal, trips: 201})),
});

/** The speed of each vehicle over the next spell. */
async function measureSpeeds() {
  driven.clear();
  await sleep(1000 * SECONDS);
  return yard.robots.map(({id}) => (driven.get(id) ?? 0) / SECONDS);
}

/** @param {number[]} values */
const mean = values => values.reduce((sum, value) => sum + value) / values.length;
/** @param {string} file */
const ofEachAgent = file => [...fleet.processes.values()].map(({pid}) => readFileSync(`/proc/${pid}/${file}`, 'utf8'));
const processorSeconds = () => mean(ofEachAgent('stat').map(line => line.split(' ')).map(words => +words[13] + +words[14])) / 100;

try {
  const first = `127.0.0.1:${await freePort()}`;
  const began = Date.now();
  for (const {id} of yard.robots) fleet.start(id, id === 'r0' ? ['--listen', first] : ['--listen', '127.0.0.1:0', '--peer', first]);
  await until('all are under way', () => yard.robots.every(({id}) => (driven.get(id) ?? 0) > 1));
  const used = processorSeconds();
  const before = await measureSpeeds();
  const load = (processorSeconds() - used) / SECONDS;
  await fleet.end('r0', 'SIGKILL');
  const after = await measureSpeeds();
  const memory = ofEachAgent('status').map(text => Number(/VmHWM:\s*(\d+)/.exec(text)?.[1]) / 1024);
  await fleet.endAll('SIGTERM');
  const bytes = [...fleet.logs.values()].flatMap(log => /mailing (\d+) bytes/.exec(log)?.slice(1) ?? []).map(Number);
  console.log(`${count} agents: at most ${Math.max(...memory).toFixed(1)} MB and ${(100 * load).toFixed(1)}% of a core each`);
  console.log(`each mails ${(mean(bytes) / (Date.now() - began)).toFixed(2)} kB/s to its peers`);
  console.log(`the dead one's partner: ${before[1].toFixed(2)} m/s, then ${after[1].toFixed(2)}`);
  console.log(`the rest: ${mean(before.slice(2)).toFixed(2)} m/s, then ${mean(after.slice(2)).toFixed(2)}`);
  console.log(`the vehicles stayed ${yard.leastGap.toFixed(2)} m apart`);
} finally {
  await fleet.endAll('SIGKILL');
  await yard.close();
}
process.exit();
