// The `view` section of `make bench`. Its argument is a program that keeps as many threads as it is told alive at once.
import { launch, serve, Viewer } from './driver.js';

const browser = await launch();

/**
 * Prints the median time of an action.
 *
 * @param {string} name
 * @param {number} rounds
 * @param {() => Promise<unknown>} action
 */
async function measure(name, rounds, action) {
  const millis = [];
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    await action();
    millis.push(performance.now() - start);
  }
  const median = millis.sort((a, b) => a - b)[rounds >> 1];
  console.log(`  ${name.padEnd(44)} ${median.toFixed(0).padStart(6)} ms`);
}

/**
 * @param {string} name
 * @param {string[]} words
 */
async function session(name, words) {
  const viewer = await Viewer.blank(browser);
  /** @type {Awaited<ReturnType<typeof serve>>[]} */
  const servers = [];
  try {
    await measure(`${name}: from the command to the picture`, 3, async () => {
      void servers.at(-1)?.stop();
      servers.push(await serve(words));
      await viewer.open(servers[servers.length - 1].address);
    });
    await viewer.recorded();
    await viewer.press('End');
    await viewer.goTo(Math.floor((await viewer.moment()) / 2));
    await viewer.press('c');
    await measure(`${name}: a step back, half-way through`, 15, () => viewer.press('ArrowLeft'));
    await measure(`${name}: a step forward`, 15, () => viewer.press('ArrowRight'));
  } finally {
    await Promise.all([viewer.page.close(), ...servers.map((server) => server.stop())]);
  }
}

try {
  await session('threads', ['threads']);
  await session('1,000 threads', [process.argv[2], 'threads', '1000']);
} finally {
  await browser.close();
}
