// Drives the page in Chromium. `make test` runs this through BrowserTest.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { DAKOTA, launch, ROOT, serve, Viewer } from './driver.js';

const MARKUP = '</script><img src=x onerror="document.title=1"><b>bold</b>&lt;<!--';

const browser = await launch();
const folder = mkdtempSync(join(tmpdir(), 'view'));
after(() => browser.close().then(() => rmSync(folder, { recursive: true })));

/** @param {string[]} words */
const dakota = (...words) => spawnSync(DAKOTA, words, { cwd: ROOT, encoding: 'utf8', input: '' });

/**
 * A test of the page that `dakota view WORDS` serves. The page must make no error, and ask no other server.
 *
 * @param {string} name
 * @param {string[] | (() => string[])} words
 * @param {(viewer: Viewer, address: string) => Promise<void>} check
 */
function viewing(name, words, check) {
  test(name, async () => {
    const server = await serve(Array.isArray(words) ? words : words());
    const viewer = await Viewer.blank(browser);
    try {
      await viewer.open(server.address);
      await viewer.recorded();
      await check(viewer, server.address);
      assert.deepEqual(viewer.problems, []);
      assert.deepEqual(
        viewer.requests.filter((url) => !url.startsWith(server.address)),
        [],
      );
    } finally {
      await viewer.page.close();
      await server.stop();
    }
  });
}

/**
 * The values of an attribute or two, for each element that a selector finds.
 *
 * @param {Viewer} viewer
 * @param {string} selector
 * @param {string[]} names
 */
function attributes(viewer, selector, ...names) {
  return viewer.page
    .locator(selector)
    .evaluateAll((all, wanted) => all.map((each) => wanted.map((name) => each.getAttribute(name) ?? '')), names);
}

/** All that the page says of the machine. @param {Viewer} viewer */
async function picture(viewer) {
  return {
    moment: await viewer.moment(),
    words: await viewer.texts('.sentence, .queue, .rows, .block, .boxes, .screen'),
    values: await attributes(viewer, '[data-value]', 'data-value'),
  };
}

/**
 * What gdb prints for these commands, on another machine that runs the same program.
 *
 * @param {string} program
 * @param {string[]} commands
 */
async function gdb(program, commands) {
  const machine = spawn(DAKOTA, ['exec', '--clock', 'virtual', '--gdb', '0', program], { cwd: ROOT });
  try {
    let errors = '';
    while (!errors.includes('\n')) {
      errors += await once(machine.stderr, 'data');
    }
    const all = [`target remote ${/listening on (\S+)/.exec(errors)?.[1]}`, ...commands];
    const words = ['-nx', '-batch', join(ROOT, 'user/bin', program), ...all.flatMap((command) => ['-ex', command])];
    const { stdout, stderr } = spawnSync('gdb-multiarch', words, { encoding: 'utf8' });
    return stdout + stderr;
  } finally {
    machine.kill();
  }
}

viewing('the page shows what the monitor of another run says', ['threads'], async (viewer) => {
  assert.match(await viewer.text('.sentence'), /T0 runs main in user mode/);
  await viewer.press('s');
  await viewer.press('ArrowRight', 4);
  await viewer.press('i');
  await viewer.press('ArrowRight', 20);
  const moves = ['break *main', 'continue', 'break *__switch', 'continue', 'continue 3', 'stepi 20'];
  const asked = ['regs', 'queues', 'map 1', 'walk fffffffffffff000 1'].map((command) => `monitor ${command}`);
  const monitor = await gdb('threads', [...moves, ...asked]);

  const registers = await attributes(viewer, '[data-register]', 'data-register', 'data-value');
  assert.ok(registers.length >= 16);
  for (const [name, value] of registers) {
    assert.match(monitor, new RegExp(`\\b${name}\\s+(0x)?0*${value.slice(2)}\\b`));
  }
  const ready = /ready:\n((?: {2}.*\n)+)/.exec(monitor)?.[1].match(/(?<=thread )\d+/g) ?? [];
  assert.equal(ready.length, 2);
  assert.deepEqual(
    await viewer.texts('.waiting > *'),
    ready.map((tid) => `T${tid}`),
  );
  const boxes = await attributes(viewer, '.map[data-pid="1"] .box:not(.vacant, .gap, .guard)', 'data-start', 'title');
  assert.ok(boxes.length >= 10);
  for (const [start, title] of boxes) {
    assert.match(monitor, new RegExp(`\\| ${title.split('\n')[0]} .*\n *${start} \\+`));
  }
  await viewer.click('.map[data-pid="1"] .trampoline');
  const physical = /is at physical 0x(\w+)/.exec(monitor)?.[1];
  assert.match(await viewer.text('.lookup'), new RegExp(`511.*511.*511.*${physical}`, 's'));
});

viewing('back and forward again gives the same state, by every unit', ['sync_sem'], async (viewer) => {
  for (const unit of ['c', 'i', 'l', 's']) {
    await viewer.press(unit);
    const pictures = [];
    for (let step = 0; step < 3; step++) {
      await viewer.press('ArrowRight');
      pictures.push(await picture(viewer));
    }
    assert.ok(pictures[0].moment < pictures[1].moment && pictures[1].moment < pictures[2].moment);
    await viewer.press('ArrowLeft', 2);
    assert.deepEqual(await picture(viewer), pictures[0]);
    await viewer.press('ArrowRight', 2);
    assert.deepEqual(await picture(viewer), pictures[2]);
  }
});

/** @param {Viewer} viewer */
async function markupStaysText(viewer) {
  await viewer.press('End');
  assert.equal((await viewer.text('.screen')).trim(), MARKUP);
  assert.equal(await viewer.page.locator('img, b:text("bold")').count(), 0);
  assert.equal(await viewer.page.title(), `echo ${MARKUP} · dakota view`);
}

viewing("a guest's markup stays text", ['echo', MARKUP], markupStaysText);

test('a saved page needs no server, and markup stays text there too', async () => {
  const file = join(folder, 'saved.html');
  assert.equal(dakota('view', '--save', file, 'echo', MARKUP).status, 0);
  const viewer = await (await Viewer.blank(browser, { offline: true })).open(pathToFileURL(file).href);
  await markupStaysText(viewer);
  await viewer.press('Home');
  assert.equal(await viewer.text('.screen'), '');
  assert.deepEqual(viewer.problems, []);
  assert.deepEqual(
    viewer.requests.filter((url) => !/^(file|data|blob):/.test(url)),
    [],
  );
});

viewing('typing at the shell is recorded, so going back still works', [], async (viewer) => {
  const prompt = await viewer.moment();
  await viewer.click('.screen');
  await viewer.page.keyboard.type('echo a b\n');
  await viewer.page.locator('.screen', { hasText: /echo a b\s+a b\s+>>/ }).waitFor();
  await viewer.press('Escape');
  await viewer.recorded();
  await viewer.press('End');
  const end = await picture(viewer);
  await viewer.goTo(prompt);
  assert.doesNotMatch(await viewer.text('.screen'), /echo/);
  await viewer.press('End');
  assert.deepEqual(await picture(viewer), end);
});

viewing('a deadlock is drawn as its cycle', ['tests/programs/linux/everyday.c', 'deadlock'], async (viewer) => {
  await viewer.press('End');
  assert.match(await viewer.text('.cycle'), /T0.*T1/s);
  assert.match(await viewer.text('.rows'), /thread 1 to exit.*mutex mutex, held by thread 0/s);
});

viewing(
  "the explorer's command opens at the preemption, with the conflict marked",
  () => /dakota view (--schedule .*)/.exec(dakota('explore', 'adder', '2', '2').stdout)?.[1].split(' ') ?? [],
  async (viewer, address) => {
    assert.match(await viewer.text('.sentence'), /preempt/i);
    const { marks } = await (await fetch(`${address}api/timeline?first=0`)).json();
    await viewer.goTo(marks.find((/** @type {{kind: string}} */ { kind }) => kind === 'write').at);
    assert.match(await viewer.text('.sentence'), /about to write counter at adder\.h:\d+/);
    await viewer.press('End');
    assert.match(await viewer.text('.screen'), /assertion failed/);
  },
);

viewing('only a request with the secret, our Host and our Origin is served', ['echo'], async (_viewer, address) => {
  /** @type {(url: string, headers?: Record<string, string>) => Promise<number | undefined>} */
  const status = (url, headers) =>
    new Promise((resolve) => get(url, { headers, agent: false }, (response) => resolve(response.resume().statusCode)));
  const { origin } = new URL(address);
  assert.equal(await status(address, { Origin: origin }), 200);
  assert.equal(await status(`${origin}/`), 403);
  assert.equal(await status(address.replace(/\w\/$/, 'x/')), 403);
  assert.equal(await status(address, { Host: 'example.org' }), 403);
  assert.equal(await status(address, { Origin: 'http://example.org' }), 403);
  assert.equal(await status(`${address}api/state?at=x&pid=0`), 400);
});
