// Drives the replay page and the report in headless Chromium, by what a user sees and does.
import assert from 'node:assert/strict';
import {execFileSync, spawn, spawnSync} from 'node:child_process';
import {once} from 'node:events';
import {appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {get} from 'node:http';
import {tmpdir} from 'node:os';
import {join, resolve} from 'node:path';
import {after, test} from 'node:test';
import {pathToFileURL} from 'node:url';
import {chromium} from 'playwright-core';

/** @typedef {import('playwright-core').Page} Page */

const PROGRAM = resolve(process.env.FLEETPACT ?? '../../build/bin/fleetpact');
const HOSTILE = '</script><img src=x onerror=alert(1)>';
const folder = mkdtempSync(join(tmpdir(), 'fleetpact-browser-'));
const browser = await chromium.launch({executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium'});
after(async () => {
  await browser.close();
  rmSync(folder, {recursive: true});
});

/** Returns what it prints. @param {string[]} words */
function fleetpact(...words) {
  return execFileSync(PROGRAM, words, {cwd: folder, encoding: 'utf8', stdio: 'pipe'});
}

// The robot in the very middle of the map is down until tick 8, and the others need its cell.
writeFileSync(join(folder, 's.json'), JSON.stringify({
  map: {grid: ['....@....', '.........', '....@....']},
  robots: [{id: HOSTILE, start: [4, 1], goal: [4, 1]},
           {id: 'east', start: [0, 1], goal: [8, 1]}, {id: 'west', start: [8, 1], goal: [0, 1]}],
  faults: [{kind: 'crash', target: HOSTILE, until: 8}],
}));
const {ticks} = JSON.parse(fleetpact('run', 's.json', '--json', '--html', 'local.html', '--trace', 'local.trace'));

/**
 * Opens a page, and fails on any error in it and on any request to somewhere else.
 * @param {string} address @param {(page: Page) => Promise<void>} visit
 */
async function withPage(address, visit) {
  const url = new URL(address, pathToFileURL(`${folder}/`));
  const page = await browser.newPage({viewport: {width: 1200, height: 700}});
  /** @type {string[]} */
  const problems = [];
  page.on('pageerror', error => problems.push(error.message));
  page.on('dialog', dialog => problems.push(dialog.message()));
  page.on('request', request => {
    const {host, pathname} = new URL(request.url());
    if (host !== url.host || (!host && pathname !== url.pathname)) problems.push(request.url());
  });
  await page.goto(url.href);
  await visit(page);
  await page.close();
  assert.deepEqual(problems, []);
}

/** Waits until it does. @param {Page} page @param {string} selector @param {string | RegExp} hasText */
function says(page, selector, hasText) {
  return page.locator(selector, {hasText}).first().waitFor();
}

/** What is drawn over the floor, once the page has caught up. @param {Page} page */
function picture(page) {
  return page.locator('.fleet').first().evaluate(canvas => new Promise(done => requestAnimationFrame(() =>
    requestAnimationFrame(() => done(/** @type {HTMLCanvasElement} */ (canvas).toDataURL())))));
}

test('it plays to the end, and steps and scrubs by key and by mouse', () => withPage('local.html', async page => {
  await page.selectOption('#speed', '50');
  await says(page, '.state', `3 of 3 robots arrived in ${ticks} ticks`);
  await says(page, '#play', 'Play');
  for (const [key, tick] of [['Home', 0], ['Shift+ArrowRight', 10], ['ArrowLeft', 9], ['End', ticks]]) {
    await page.keyboard.press(key);
    await says(page, '#clock', `tick ${tick} of ${ticks}`);
  }
  await page.click('#back');
  await says(page, '#clock', `tick ${ticks - 1} of`);
  await page.click('#scrub', {position: {x: 2, y: 6}});
  await says(page, '#clock', 'tick 0 of');
  await page.selectOption('#speed', '1');
  await page.keyboard.press(' ');
  await says(page, '#play', 'Pause');
}));

test('it zooms and pans, and fits again', () => withPage('local.html#tick=3', async page => {
  await says(page, '#clock', 'tick 3 of');
  const fitted = await picture(page);
  await page.mouse.move(300, 300);
  const drag = async () => {
    await page.mouse.down();
    await page.mouse.move(350, 320);
    await page.mouse.up();
  };
  const keys = ['+', 'a'].map(key => () => page.keyboard.press(key));
  for (const move of [() => page.mouse.wheel(0, -200), drag, ...keys]) {
    await move();
    assert.notEqual(await picture(page), fitted);
    await page.keyboard.press('0');
    assert.equal(await picture(page), fitted);
  }
  await page.getByLabel('goals').uncheck();
  assert.notEqual(await picture(page), fitted);
}));

test('a robot tells its state and messages; its name stays text', () => withPage('local.html#tick=5', async page => {
  await says(page, '#faults', `crash at ${HOSTILE}`);
  await says(page, '#clock', 'tick 5 of');
  await page.click('.fleet');
  await says(page, '#inspector h3', HOSTILE);
  await says(page, '#inspector', 'It is down');
  assert.equal(await page.locator('img').count(), 0);
  await page.keyboard.press('n');
  await says(page, '#inspector h3', 'east');
  await says(page, '#inspector', 'It waits for');
  await says(page, '#layers', 'windows');
  await says(page, '#inspector li', / to all in range, \d+ B/);
  await page.fill('#find', 'west');
  await says(page, '#inspector', 'goal (0, 1)');
}));

test('two runs play side by side', async () => {
  fleetpact('run', 's.json', '--arbiter', 'central', '--trace', 'central.trace');
  fleetpact('view', 'central.trace', 'local.trace');
  await withPage('central-local.html#tick=1&robot=east', async page => {
    await says(page, '#inspector', 'to the arbiter');
    assert.deepEqual(await page.locator('#inspector h3').allTextContents(), ['east in central', 'east in local']);
    assert.equal(await page.locator('.fleet').count(), 2);
  });
});

test('every method plays from its first tick to its last', async () => {
  const robots = '[{start: [0, 2], goal: [8, 2]}, {start: [4, 0], goal: [4, 4], depart: 1}]';
  const floor = `{grid: [${Array(5).fill('.........')}]}`;
  for (const method of JSON.parse(fleetpact('schema')).properties.method.enum) {
    const {stdout} = spawnSync(PROGRAM, ['run', 's.json', '--method', method, '--set', `map=${floor}`, '--set',
      `robots=${robots}`, '--set', 'faults=[]', '--html', 'method.html'], {cwd: folder, encoding: 'utf8'});
    await withPage('method.html#robot=0', async page => {
      await page.selectOption('#speed', '100');
      await says(page, '.state', stdout.slice(0, stdout.indexOf('\n')));
      await says(page, '.about', method);
      assert.equal(await page.getByLabel('radio links').count(), method === 'cocktail' ? 0 : 1);
    });
  }
});

test('a fleet without a radio shows no link and no arbiter, even beside one that has both', async () => {
  const lanes = ['run', 's.json', '--set', 'map={grid: [....., .....]}', '--set', 'faults=[]', '--arbiter', 'central',
                 '--set', 'robots=[{id: a, start: [0, 0], goal: [4, 0]}, {start: [0, 1], goal: [4, 1]}]'];
  for (const method of ['cocktail', 'discof']) fleetpact(...lanes, '--method', method, '--trace', `${method}.trace`);
  fleetpact('view', 'cocktail.trace', 'discof.trace');
  await withPage('cocktail-discof.html#tick=1&robot=arbiter', async page => {
    await says(page, '#inspector h3', 'the arbiter in discof');
    assert.equal(await page.locator('#inspector h3').count(), 1);
    await page.getByLabel('radio links').check();
    const withLinks = await picture(page);
    await page.getByLabel('radio links').uncheck();
    assert.equal(await picture(page), withLinks);
  });
});

test('a long run can be entered anywhere', async () => {
  fleetpact('run', 's.json', '--set', 'robots=[{id: a, start: [0, 1], goal: [8, 1], trips: 301}]', '--set', 'faults=[]',
            '--html', 'long.html');
  await withPage('long.html#tick=0&robot=a', async page => {
    for (const tick of [127, 128, 2403, 640, 1, 1289, 1535, 300, 900, 1800, 127]) {
      await page.fill('#scrub', String(tick));
      await says(page, '#inspector', `At (${8 - Math.abs(tick % 16 - 8)}, 1)`);
      await says(page, '#clock', `tick ${tick} of 2408`);
    }
  });
});

test('it follows a trace as that grows, for this machine only', async () => {
  const server = spawn(PROGRAM, ['view', '--live', 'growing.trace'], {cwd: folder, timeout: 120_000});
  try {
    const url = String((await once(server.stdout, 'data'))[0]).trim();
    assert.match(url, /^http:\/\/127\.0\.0\.1:\d+\/$/);
    const [refusal] = await once(get(url, {headers: {host: 'elsewhere.invalid'}}), 'response');
    assert.equal(refusal.resume().statusCode, 403);
    assert.equal(spawnSync(PROGRAM, ['view', '--live', 't', '--port', new URL(url).port], {timeout: 20_000}).status, 2);
    const whole = readFileSync(join(folder, 'local.trace'));
    await withPage(url, async page => {
      appendFileSync(join(folder, 'growing.trace'), whole.subarray(0, whole.length / 2));
      await says(page, '#clock', /of [1-9]\d*, live/);
      await page.selectOption('#speed', '50');
      appendFileSync(join(folder, 'growing.trace'), whole.subarray(whole.length / 2));
      await says(page, '.state', `arrived in ${ticks} ticks`);
    });
  } finally {
    server.kill('SIGINT');
  }
  assert.deepEqual(await once(server, 'exit'), [0, null]);
});

test('it draws the stations, and names the job and the next stop of a robot', async () => {
  writeFileSync(join(folder, 'work.json'), JSON.stringify({
    map: {grid: ['.........', '.........', '.........']}, robots: [{id: 'a', start: [4, 1]}],
    stations: [{id: 'rack', at: [4, 1], dwell: 0.5}, {id: 'dock', at: [8, 1]}],
    jobs: [{id: 'parcel', stops: ['rack', 'dock']}],
  }));
  fleetpact('run', 'work.json', '--html', 'work.html');
  await withPage('work.html', async page => {
    await page.keyboard.press('Home');
    await page.locator('.fleet').first().click();
    for (let tick = 0; tick < 6; ++tick) await page.keyboard.press('ArrowRight');
    await says(page, 'body', /8, 1.*for the job parcel/);
    const drawn = await page.locator('.fleet').first().screenshot();
    await page.getByLabel('stations').uncheck();
    await picture(page);
    assert.notDeepEqual(await page.locator('.fleet').first().screenshot(), drawn);
  });
});

test('a report has its plots and its table, and a plot opens alone', async () => {
  fleetpact('compare', 's.json', '--vary', 'arbiter=central,local', '--vary', 'radio.loss=0,0.3', '--seeds', '2');
  await withPage('out/report.html', async page => {
    assert.equal(await page.locator('figure svg').count(), 9);
    assert.equal(await page.locator('tr').count(), 5);
  });
  await withPage('out/plots/cost.svg', async page => {
    assert.equal(await page.locator('parsererror').count(), 0);
    await says(page, 'text', 'arbiter = local');
  });
});
