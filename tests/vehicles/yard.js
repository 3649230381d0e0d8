// A broker on loopback, and a virtual vehicle of vda-5050-lib for each robot of the example.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {connect, createServer} from 'node:net';
import {tmpdir, userInfo} from 'node:os';
import {join, resolve} from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import {fileURLToPath} from 'node:url';
import vda from 'vda-5050-lib';

/** @typedef {{x: number, y: number}} Place */
/** @typedef {{id: string, vehicle: {serial: string}, start: number[], goal: number[]}} Robot */

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const PROGRAM = resolve(process.env.FLEETPACT ?? join(ROOT, 'build/bin/fleetpact'));
const EXAMPLE = join(ROOT, 'scenarios/examples/vehicles/lane.json');
const example = JSON.parse(readFileSync(EXAMPLE, 'utf8'));

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const {port} = /** @type {import('node:net').AddressInfo} */ (server.address());
  await once(server.close(), 'close');
  return port;
}

/** @param {string} what @param {() => unknown} holds */
export async function until(what, holds) {
  for (const deadline = Date.now() + 120_000; !(await holds()); await sleep(20)) {
    if (Date.now() > deadline) throw new Error(`gave up waiting until ${what}`);
  }
}

/** @param {number} port @returns {Promise<boolean>} */
function answers(port) {
  return new Promise(settle => {
    const socket = connect(port, '127.0.0.1', () => settle(Boolean(socket.end())));
    socket.on('error', () => settle(false));
  });
}

export class Yard {
  folder = mkdtempSync(join(tmpdir(), 'fleetpact-vehicles-'));
  port = 0;
  /** More lines for mosquitto's configuration. */
  listeners = '';
  /** @type {Robot[]} */
  robots = example.robots;
  /** Each one's last published position. @type {Map<string, Place>} */
  places = new Map();
  /** Between two outlines, over all that was published. */
  leastGap = Infinity;
  /** @type {Map<string, vda.AgvController>} */
  vehicles = new Map();
  /** @type {import('node:child_process').ChildProcess | undefined} */
  broker;

  /** @param {(yard: Yard) => Promise<void>} [prepare] Runs before anything starts. */
  static async open(prepare) {
    const yard = new Yard();
    yard.port = await freePort();
    await prepare?.(yard);
    await yard.startBroker();
    for (const robot of yard.robots) await yard.boot(robot, {x: robot.start[0], y: robot.start[1]});
    return yard;
  }

  runWords() {
    const robots = this.robots === example.robots ? [] : ['--set', `robots=${JSON.stringify(this.robots)}`];
    return ['run', EXAMPLE, '--set', `bodies.broker=127.0.0.1:${this.port}`, ...robots];
  }

  async startBroker() {
    const file = join(this.folder, 'mosquitto.conf');
    writeFileSync(file, `user ${userInfo().username}\nper_listener_settings true\nset_tcp_nodelay true\n` +
                        `listener ${this.port} 127.0.0.1\nallow_anonymous true\n${this.listeners}`);
    const env = {...process.env, PATH: `${process.env.PATH}:/usr/sbin`};
    this.broker = spawn('mosquitto', ['-c', file], {stdio: 'ignore', env, detached: true});
    await until('the broker listens', () => answers(this.port));
  }

  async killBroker() {
    if (this.broker?.kill('SIGKILL')) await once(this.broker, 'exit');
    this.broker = undefined;
  }

  /** A vehicle that remembers nothing. @param {Robot} robot @param {Place} place */
  async boot(robot, place) {
    const vehicle = new vda.AgvController(
        {manufacturer: example.defaults.vehicle.manufacturer, serialNumber: robot.vehicle.serial},
        {interfaceName: 'uagv', vdaVersion: '2.0.0', transport: {brokerUrl: `mqtt://127.0.0.1:${this.port}`}},
        {agvAdapterType: vda.VirtualAgvAdapter, publishVisualizationInterval: 100},
        {initialPosition: {...place, theta: 0, mapId: example.bodies.map_id, lastNodeId: ''}, tickRate: 25});
    // At the source, so that what it publishes to a dead broker is judged too.
    const publish = vehicle.publish.bind(vehicle);
    vehicle.publish = (topic, message, options) => {
      const position = /** @type {{agvPosition?: Place}} */ (message).agvPosition;
      if (position) this.note(robot.id, position);
      // The library still answers an order that comes while it stops, and then throws.
      return vehicle['isStarted'] ? publish(topic, message, options) : Promise.resolve(/** @type {never} */ (undefined));
    };
    this.vehicles.set(robot.id, vehicle);
    await vehicle.start();
  }

  /** @param {string} id */
  vehicle(id) {
    return /** @type {vda.AgvController} */ (this.vehicles.get(id));
  }

  /** Switches it off where it is, and returns that place. @param {Robot} robot */
  async switchOff(robot) {
    await this.vehicle(robot.id).stop();
    const {x, y} = /** @type {Place} */ (this.vehicle(robot.id).currentState.agvPosition);
    return {x, y};
  }

  /** @param {string} id @param {Place} place */
  note(id, {x, y}) {
    this.places.set(id, {x, y});
    for (const [other, place] of this.places) {
      if (other === id) continue;
      this.leastGap = Math.min(this.leastGap, Math.hypot(place.x - x, place.y - y) - 2 * example.defaults.radius);
    }
  }

  /** @param {Robot} robot @param {number[]} point */
  distance(robot, [x, y]) {
    const place = /** @type {Place} */ (this.places.get(robot.id));
    return Math.hypot(place.x - x, place.y - y);
  }

  async close() {
    await Promise.race([Promise.allSettled([...this.vehicles.values()].map(vehicle => vehicle.stop())),
                        sleep(5000, undefined, {ref: false})]);
    await this.killBroker();
    rmSync(this.folder, {recursive: true});
  }
}
