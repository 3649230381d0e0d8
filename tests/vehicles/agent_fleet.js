// Starts and calls the agents of a yard's vehicles.
import {execFile, spawn} from 'node:child_process';
import {once} from 'node:events';
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {promisify} from 'node:util';
import {PROGRAM} from './yard.js';

/** @typedef {import('./yard.js').Yard} Yard */

export class AgentFleet {
  /** @type {Map<string, import('node:child_process').ChildProcess>} */
  processes = new Map();
  /** All that each has logged, over its lives. @type {Map<string, string>} */
  logs = new Map();

  /** @param {Yard} yard @param {string} brokerHost @param {object} keys More of the scenario. */
  constructor(yard, brokerHost, keys) {
    this.folder = yard.folder;
    writeFileSync(join(yard.folder, 'site.json'), JSON.stringify({
      method: 'precedence',
      bodies: {kind: 'vda5050', broker: `${brokerHost}:${yard.port}`, map_id: 'floor'},
      defaults: {radius: 0.25, speed: 2, vehicle: {manufacturer: 'acme'}},
      robots: yard.robots.map(({id, vehicle}) => ({id, vehicle})),
      ...keys,
    }));
  }

  /** @param {string} id @param {string[]} flags @param {string[]} [wrapper] A command that runs the rest. */
  start(id, flags, wrapper = []) {
    const [program, ...words] = [...wrapper, PROGRAM, 'agent', 'site.json', '--robot', id, '--state', 'state', ...flags];
    const child = spawn(program, words, {cwd: this.folder, stdio: ['ignore', 'ignore', 'pipe']});
    child.stderr.on('data', text => this.logs.set(id, (this.logs.get(id) ?? '') + text));
    this.processes.set(id, child);
  }

  /** @param {string} id @param {NodeJS.Signals} signal */
  async end(id, signal) {
    const child = this.processes.get(id);
    this.processes.delete(id);
    if (child?.kill(signal)) await once(child, 'close');
  }

  /** @param {NodeJS.Signals} signal */
  async endAll(signal) {
    await Promise.all([...this.processes.keys()].map(id => this.end(id, signal)));
  }

  /** Returns what the program prints, and throws if it fails. @param {string[]} words */
  async call(...words) {
    return (await promisify(execFile)(PROGRAM, words, {cwd: this.folder})).stdout;
  }
}
