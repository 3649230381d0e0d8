// Judges the program by what vehicles that we did not write publish. No check depends on how fast it runs.
import assert from 'node:assert/strict';
import {execFileSync, spawn} from 'node:child_process';
import {once} from 'node:events';
import {existsSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {describe, test} from 'node:test';
import {setTimeout as sleep} from 'node:timers/promises';
import mqtt from 'mqtt';
import {PROGRAM, ROOT, Yard, freePort, until} from './yard.js';

/** @typedef {import('node:test').TestContext} TestContext */

const SCHEMAS = process.env.VDA5050_SCHEMAS ?? join(ROOT, '../shared/data/vda5050');

/** @param {TestContext} t @param {(yard: Yard) => Promise<void>} [prepare] */
async function openYard(t, prepare) {
  const yard = await Yard.open(prepare);
  t.after(() => yard.close());
  return yard;
}

/** Keeps two robots that meet head on. @param {Yard} yard */
async function twoOnly(yard) {
  yard.robots = yard.robots.filter(({id}) => id === 'b' || id === 'e');
}

/** @param {TestContext} t @param {string[]} words */
function start(t, ...words) {
  const child = spawn(PROGRAM, words);
  t.after(() => child.kill('SIGKILL'));
  const run = {child, out: '', err: '', ended: once(child, 'close').then(([status]) => status)};
  child.stdout.on('data', text => run.out += text);
  child.stderr.on('data', text => run.err += text);
  return run;
}

/** @param {Yard} yard @param {ReturnType<typeof start>} run */
async function expectArrival(yard, run) {
  assert.equal(await run.ended, 0, run.out + run.err);
  for (const robot of yard.robots) assert.ok(yard.distance(robot, robot.goal) <= 0.15, `${robot.id} is not at its goal`);
  assert.ok(yard.leastGap > 0, `two vehicles overlapped by ${-yard.leastGap} m`);
}

/** One that drives, that far from its start. @param {Yard} yard @param {number} metres */
async function underWay(yard, metres) {
  const find = () => yard.robots.find(robot => yard.vehicle(robot.id).currentState.driving &&
                                               yard.distance(robot, robot.start) > metres);
  let found = find();
  await until('a vehicle is under way', () => found = find());
  return /** @type {import('./yard.js').Robot} */ (found);
}

/**
 * Passes messages of version 2.1.0 under the interface `new` on to the vehicles, and loses every fourth order.
 * @param {TestContext} t @param {Yard} yard
 */
async function translate(t, yard) {
  /** @type {Record<string, string[]>} */
  const sent = {order: [], instantActions: []};
  const relay = mqtt.connect(`mqtt://127.0.0.1:${yard.port}`);
  t.after(() => relay.end(true));
  relay.on('error', () => {});
  relay.on('message', (topic, payload) => {
    const [, , maker, serial, kind] = topic.split('/');
    if (kind === 'state') return void relay.publish(`new/v2/${maker}/${serial}/state`, payload);
    if (sent[kind].push(payload.toString()) % 4 === 0 && kind === 'order') return;
    const message = JSON.parse(payload.toString());
    relay.publish(`uagv/v2/${maker}/${serial}/${kind}`,
                  JSON.stringify({...message, version: '2.0.0', instantActions: message.actions}));
  });
  await new Promise(done => relay.subscribe(['uagv/v2/+/+/state', 'new/v2/+/+/order', 'new/v2/+/+/instantActions'], done));
  return sent;
}

/** Adds a listener that demands TLS, its own certificate and a password, and returns its port. @param {Yard} yard */
async function lockUp(yard) {
  const [key, cert, users] = ['key.pem', 'cert.pem', 'users'].map(name => join(yard.folder, name));
  execFileSync('openssl', ['req', '-x509', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', key,
                           '-out', cert, '-subj', '/CN=broker', '-addext', 'subjectAltName=IP:127.0.0.1'], {stdio: 'pipe'});
  execFileSync('mosquitto_passwd', ['-b', '-c', users, 'fleet', 'open sesame']);
  const port = await freePort();
  yard.listeners = `listener ${port} 127.0.0.1\ncertfile ${cert}\nkeyfile ${key}\npassword_file ${users}\n` +
                   `cafile ${cert}\nrequire_certificate true\n`;
  return port;
}

describe('virtual vehicles', {concurrency: true, timeout: 600_000}, () => {
  for (const method of ['precedence', 'discof']) {
    for (const arbiter of ['local', 'central']) {
      test(`six share a lane through a broker restart and a reboot: ${method}, ${arbiter}`, async t => {
        const yard = await openYard(t);
        const run = start(t, ...yard.runWords(), '--method', method, '--arbiter', arbiter);
        const rebooter = await underWay(yard, 1);
        const place = await yard.switchOff(rebooter);
        await until('it is missed', () => run.err.includes(`robot ${rebooter.id}: its vehicle is silent`));
        await yard.boot(rebooter, place);
        await underWay(yard, 3);
        await yard.killBroker();
        await until('the broker is missed', () => run.err.includes('the broker is lost'));
        await sleep(2000);
        await yard.startBroker();
        await expectArrival(yard, run);
        t.diagnostic(`least gap ${yard.leastGap.toFixed(2)} m; ${run.out.split('\n')[0]}`);
      });
    }
  }

  for (const [method, arbiter] of [['precedence', 'local'], ['discof', 'central']]) {
    test(`a node is killed at speed and restarted, and a posted goal survives: ${method}, ${arbiter}`, async t => {
      const yard = await openYard(t, twoOnly);
      const [fleet, ...addresses] = (await Promise.all([0, 1, 2].map(freePort))).map(port => `127.0.0.1:${port}`);
      const hosts = join(yard.folder, 'hosts.json');
      writeFileSync(hosts, JSON.stringify({version: 1, hosts: addresses.map(address => ({address}))}));
      const [doomed] = addresses.map(address => start(t, 'node', '--listen', address));
      const run = start(t, ...yard.runWords(), '--method', method, '--arbiter', arbiter, '--hosts', hosts,
                        '--serve', '--listen', fleet);
      await until('the hosts are ready', () => run.err.includes('the hosts are ready'));
      assert.equal(await start(t, 'goal', 'b', '--to', '10,1', '--fleet', fleet).ended, 0);
      const [moved, other] = yard.robots;
      await until('b drives', () => yard.vehicle('b').currentState.driving && yard.distance(moved, moved.start) > 0.5);
      doomed.child.kill('SIGKILL');
      await doomed.ended;
      start(t, 'node', '--listen', addresses[0]);
      await until('the node is back', () => /is back/.test(run.err));
      await until('all have arrived', async () => await start(t, 'goal', '--wait', '--fleet', fleet).ended === 0);
      yard.robots = [{...moved, goal: [10, 1]}, other];
      run.child.kill('SIGINT');
      await expectArrival(yard, run);
    });
  }

  test('a run that is killed at speed is taken over by the next', async t => {
    const yard = await openYard(t, twoOnly);
    const first = start(t, ...yard.runWords());
    await underWay(yard, 2);
    first.child.kill('SIGKILL');
    await expectArrival(yard, start(t, ...yard.runWords()));
  });

  test('a fleet that stays up takes a new goal at speed, and keeps it when it is killed', async t => {
    const yard = await openYard(t, twoOnly);
    const fleet = `127.0.0.1:${await freePort()}`;
    const words = [...yard.runWords(), '--serve', '--listen', fleet, '--journal', join(yard.folder, 'goals.json')];
    const first = start(t, ...words);
    await underWay(yard, 0.5);
    const post = start(t, 'goal', 'b', '--to', '1,5', '--fleet', fleet);
    assert.equal(await post.ended, 0, post.err);
    first.child.kill('SIGKILL');
    await first.ended;
    const second = start(t, ...words);
    await until('all have reported', () => second.err.includes('every vehicle has reported'));
    await until('e drives', () => yard.vehicle('e').currentState.driving);
    assert.equal(await start(t, 'goal', 'e', '--to', '3,1', '--fleet', fleet).ended, 0);
    await until('all have arrived', async () => await start(t, 'goal', '--wait', '--fleet', fleet).ended === 0);
    yard.robots = [{...yard.robots[0], goal: [1, 5]}, {...yard.robots[1], goal: [3, 1]}];
    second.child.kill('SIGINT');
    await expectArrival(yard, second);
  });

  test('Ctrl-C leaves no vehicle with an order', async t => {
    const yard = await openYard(t, twoOnly);
    const run = start(t, ...yard.runWords());
    await underWay(yard, 1);
    run.child.kill('SIGINT');
    assert.equal(await run.ended, 1, run.err);
    await until('all have stopped', () => [...yard.vehicles.values()].every(vehicle => !vehicle.hasActiveOrder));
    assert.match(run.out, /Interrupted/);
  });

  test('a rejected order is reported in the words of the vehicle, and sent again', async t => {
    const yard = await openYard(t, twoOnly);
    yard.vehicle('b').updateBatteryState({batteryCharge: 50, charging: true});
    const run = start(t, ...yard.runWords());
    await until('it is reported', () => /robot b: .*not executable while charging/.test(run.err));
    yard.vehicle('b').updateBatteryState({batteryCharge: 90, charging: false});
    await expectArrival(yard, run);
  });

  test('a vehicle that wakes up off its way stops its neighbour, and goes on from there', async t => {
    const yard = await openYard(t, twoOnly);
    const run = start(t, ...yard.runWords(), '--set', 'radio.range=12');
    await until('all have reported', () => run.err.includes('every vehicle has reported'));
    const [stray] = yard.robots;
    const {x, y} = await yard.switchOff(stray);
    await yard.boot(stray, {x: Math.min(x, 4), y: y + 1.5});
    await expectArrival(yard, run);
    assert.match(run.err, /robot b: its vehicle has strayed/);
    assert.match(run.err, /robot e: its vehicle is stopped, since that of robot b is astray/);
  });

  test('version 2.1.0 gets past lost orders, and fits the published schemas', async t => {
    const yard = await openYard(t, twoOnly);
    const sent = await translate(t, yard);
    await expectArrival(yard, start(t, ...yard.runWords(), '--set', 'bodies.interface=new', '--set', 'bodies.version=2.1.0'));
    assert.ok(sent.order.length > 8 && sent.instantActions.length > 0);
    if (!existsSync(SCHEMAS)) return t.diagnostic('the schemas are not here; set VDA5050_SCHEMAS to their folder');
    for (const [kind, messages] of Object.entries(sent)) {
      const instances = messages.flatMap((message, number) => {
        const file = join(yard.folder, `${kind}${number}.json`);
        writeFileSync(file, message);
        return ['--instance', file];
      });
      const validator = spawn('/usr/bin/python3', ['-m', 'jsonschema', ...instances, join(SCHEMAS, `${kind}.schema`)],
                              {stdio: ['ignore', 'ignore', 'inherit']});
      assert.deepEqual(await once(validator, 'exit'), [0, null]);
    }
  });

  test('TLS and a password open the broker, and a wrong password or certificate does not', async t => {
    let port = 0;
    const yard = await openYard(t, async early => {
      await twoOnly(early);
      port = await lockUp(early);
    });
    /** @param {string} password @param {string} trusted */
    const runWith = (password, trusted) => {
      writeFileSync(join(yard.folder, password), `${password}\n`);
      const keys = {broker: `127.0.0.1:${port}`, username: 'fleet', ca_file: join(trusted, 'cert.pem'),
                    password_file: join(yard.folder, password), cert_file: join(yard.folder, 'cert.pem'),
                    key_file: join(yard.folder, 'key.pem')};
      return start(t, ...yard.runWords(), ...Object.entries(keys).flatMap(([key, value]) => ['--set', `bodies.${key}=${value}`]));
    };
    const stranger = new Yard();
    t.after(() => stranger.close());
    await lockUp(stranger);
    const [guessing, wary] = [runWith('guess', yard.folder), runWith('open sesame', stranger.folder)];
    assert.deepEqual([await guessing.ended, await wary.ended], [4, 4]);
    assert.match(guessing.err, /cannot use the broker at .*not authorised/);
    assert.match(wary.err, /cannot use the broker at .*TLS/);
    await expectArrival(yard, runWith('open sesame', yard.folder));
  });
});
