// Eight agents, each in a network namespace and with a key of its own, do jobs through loss, delay, a partition
// and the death of each. It is judged by what the vehicles publish. `run` gives it a user namespace to work in.
import assert from 'node:assert/strict';
import {execFileSync} from 'node:child_process';
import {readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import {AgentFleet} from './agent_fleet.js';
import {Yard, until} from './yard.js';

const IDS = Array.from({length: 8}, (_, number) => `r${number}`);
const DESK = '10.77.0.100';
const LOSS = 'numgen random mod 100 < 2 counter drop';
const STATIONS = IDS.map((_, number) => ({id: `s${number}`, at: [3 + 6 * (number % 4), number < 4 ? 5 : 11], dwell: 0.5}));
const PARKS = IDS.map((id, number) => ({id: `park-${id}`, at: [1.5 + 3 * number, 1], kind: 'park'}));
const JOBS = Array.from({length: 16}, (_, number) => ({
  id: `j${number}`,
  stops: [STATIONS[number % 8], STATIONS[(number + 3 + 2 * Math.floor(number / 8)) % 8]],
}));

/** @param {string} id */
const hostOf = id => `10.77.0.${IDS.indexOf(id) + 1}`;

/** @param {string} command @param {string} [input] */
function shell(command, input = '') {
  const [program, ...words] = command.split(' ');
  return execFileSync(program, words, {input, encoding: 'utf8'});
}

/** @param {string} id @param {string} rules */
function filterPackets(id, rules) {
  shell(`ip netns exec ${id} nft -f -`,
        `flush ruleset\ntable inet trouble { chain input { type filter hook input priority 0; ${rules}\n}\n}\n`);
}

function buildNetwork() {
  shell('mount -t tmpfs none /run');
  shell('ip link set lo up');
  shell('ip link add name switch up type bridge');
  shell(`ip address add ${DESK}/24 dev switch`);
  for (const id of IDS) {
    shell(`ip netns add ${id}`);
    shell(`ip link add name to-${id} up master switch type veth peer name eth0 netns ${id}`);
    shell(`ip -n ${id} address add ${hostOf(id)}/24 dev eth0`);
    shell(`ip -n ${id} link set eth0 up`);
    // Packets are delayed in the queue of a narrow link.
    shell(`tc -n ${id} qdisc add dev eth0 root tbf rate 600kbit burst 1600 latency 200ms`);
    filterPackets(id, LOSS);
  }
}

try {
  buildNetwork();
} catch (error) {
  console.log(`skipped: this kernel refuses the network: ${error}`);
  process.exit();
}

const yard = await Yard.open(async yard => {
  yard.robots = IDS.map((id, number) => ({id, vehicle: {serial: id}, start: PARKS[number].at, goal: []}));
  yard.listeners = `listener ${yard.port} ${DESK}\nallow_anonymous true\n`;
});
/** Each vehicle and station at which it has said that it stands. @type {Set<string>} */
const visits = new Set();
const note = yard.note.bind(yard);
yard.note = (/** @type {string} */ id, /** @type {import('./yard.js').Place} */ place) => {
  note(id, place);
  for (const station of STATIONS) {
    if (Math.hypot(place.x - station.at[0], place.y - station.at[1]) <= 0.15) visits.add(`${id} ${station.id}`);
  }
};
const fleet = new AgentFleet(yard, DESK, {
  map: {boundary: [[0, 0], [24, 0], [24, 14], [0, 14]]},
  stations: [...STATIONS, ...PARKS],
});

/** It is told of just one other. @param {string} id */
function start(id) {
  const peer = IDS[IDS.indexOf(id) - 1];
  const flags = ['--listen', `${hostOf(id)}:7450`, '--key', `${id}.key`, '--admit', 'fleet.pub'];
  if (peer) flags.push('--peer', `${hostOf(peer)}:7450`, '--peer-key', `${peer}.pub`);
  fleet.start(id, flags, ['ip', 'netns', 'exec', id]);
}

/** Asks until it gets through, as a repeat does no harm. @param {string} id @param {string[]} words */
async function ask(id, ...words) {
  let answer = '';
  const flags = ['--json', '--fleet', `${hostOf(id)}:7450`, '--key', 'desk.key', '--fleet-key', `${id}.pub`];
  await until(`${id} answers ${words}`, async () => answer = await fleet.call(...words, ...flags).catch(() => ''));
  return JSON.parse(answer);
}

/** @returns {Promise<{id: string, state: string, robot: string}[]>} */
const listJobs = async () => (await ask('r0', 'job', 'list')).jobs;

/** @param {typeof JOBS} jobs */
async function post(jobs) {
  for (const [number, job] of jobs.entries()) {
    await ask(IDS[number], 'job', 'add', '--id', job.id, '--stops', job.stops.map(({id}) => id).join());
  }
}

/** @param {number} count */
async function awaitDone(count) {
  for (let done = 0; done < count;) {
    const before = done;
    await until(`more than ${before} jobs are done`, async () => {
      await sleep(500);
      return (done = (await listJobs()).filter(({state}) => state === 'done').length) > before;
    });
  }
}

try {
  for (const id of [...IDS, 'desk']) await fleet.call('keygen', id);
  writeFileSync(join(yard.folder, 'fleet.pub'),
                [...IDS, 'desk'].map(id => readFileSync(join(yard.folder, `${id}.pub`), 'utf8')).join(''));
  IDS.forEach(start);
  await post(JOBS.slice(0, 8));
  await until('a vehicle is at a station', () => visits.size > 0);

  const [west, east] = [IDS.slice(0, 4), IDS.slice(4)];
  for (const id of IDS) filterPackets(id, `ip saddr { ${(west.includes(id) ? east : west).map(hostOf)} } drop; ${LOSS}`);
  await post(JOBS.slice(8));
  await sleep(10_000);
  for (const id of IDS) filterPackets(id, LOSS);

  for (const id of IDS) {
    await fleet.end(id, 'SIGKILL');
    await sleep(2000);
    start(id);
    await ask(id, 'goal');
  }
  await awaitDone(JOBS.length);

  const log = [...fleet.logs.values()].join('');
  const listed = await listJobs();
  assert.equal(listed.length, JOBS.length);
  for (const job of JOBS) {
    const robot = listed.find(({id}) => id === job.id)?.robot;
    assert.ok(job.stops.every(stop => visits.has(`${robot} ${stop.id}`)), `${robot} was not at the stops of ${job.id}`);
    assert.ok(log.split(`has done job ${job.id}\n`).length <= 2, `${job.id} was done twice`);
  }
  assert.ok(yard.leastGap > 0, `two vehicles overlapped by ${-yard.leastGap} m`);
  assert.doesNotMatch(shell('ip netns exec r3 nft list ruleset'), /packets 0 /, 'no packet was lost');
  assert.doesNotMatch(shell('tc -n r3 -s qdisc show dev eth0'), /overlimits 0 /, 'no packet was delayed');
  console.log(`${JOBS.length} jobs were done, and the vehicles stayed ${yard.leastGap.toFixed(2)} m apart`);
} catch (error) {
  console.error([...fleet.logs.values()].join(''), await listJobs(), (await ask('r0', 'goal')).robots, error);
  process.exitCode = 1;
} finally {
  await fleet.endAll('SIGKILL');
  await yard.close();
}
process.exit();
