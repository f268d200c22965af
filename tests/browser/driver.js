// Starts `dakota view` and Chromium, for the tests, the benchmark and the README's screenshot.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

/** @import {Browser, Page} from 'playwright-core' */

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const DAKOTA = process.env.DAKOTA ?? join(ROOT, 'target/dakota');

/** Long enough for a busy machine: reaching it means a hang. */
const PATIENCE = 120_000;

/** Starts the browser that the variable CHROMIUM names, or else the one on the PATH. */
export function launch() {
  const candidates = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!executablePath) {
    throw new Error('there is no chromium on the PATH: install it, or name a browser in CHROMIUM');
  }
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'], timeout: PATIENCE });
}

/**
 * Starts `dakota view` with these words, and waits for its address.
 *
 * @param {string[]} words
 * @param {string} [input]
 */
export async function serve(words, input = '') {
  const child = spawn(DAKOTA, ['view', '--no-open', ...words], { cwd: ROOT, stdio: ['pipe', 'inherit', 'pipe'] });
  const closed = once(child, 'close');
  child.stdin.end(input);
  let errors = '';
  /** @type {string} */
  const address = await new Promise((resolve, reject) => {
    child.stderr.on('data', (data) => {
      errors += data;
      const match = /view: listening on (\S+)\n/.exec(errors);
      if (match) {
        resolve(match[1]);
      }
    });
    closed.then(() => reject(new Error(`dakota view has ended: ${errors}`)), reject);
  });
  const stop = async () => {
    child.kill();
    await closed;
  };
  return { address, stop };
}

/** One page of the view, as a user works it. Each action returns when the page has caught up with it. */
export class Viewer {
  /** @type {string[]} Errors of the page's scripts, and whatever its security policy has refused. */
  problems = [];

  /** @type {string[]} */
  requests = [];

  /** @param {Page} page */
  constructor(page) {
    this.page = page;
    page.setDefaultTimeout(PATIENCE);
    page.on('pageerror', (error) => this.problems.push(error.stack ?? error.message));
    page.on('console', (message) => message.type() === 'error' && this.problems.push(message.text()));
    page.on('request', (request) => this.requests.push(request.url()));
  }

  /**
   * @param {Browser} browser
   * @param {import('playwright-core').BrowserContextOptions} [options]
   */
  static async blank(browser, options) {
    return new Viewer(await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options }));
  }

  /** @param {string} address */
  async open(address) {
    await this.page.goto(address);
    await this.settle();
    return this;
  }

  async settle() {
    await this.page.waitForFunction(() => document.querySelector('.app[aria-busy=false], body > div > .failure'));
  }

  /** Waits until the recording has stopped growing. */
  async recorded() {
    await this.page.waitForFunction(() => document.querySelector('.app:not([data-status=recording])'));
  }

  /**
   * @param {string} key
   * @param {number} [times]
   */
  async press(key, times = 1) {
    for (let count = 0; count < times; count++) {
      await this.page.keyboard.press(key);
    }
    await this.settle();
  }

  /**
   * Steps forward until the sentence matches.
   *
   * @param {RegExp} sentence
   */
  async stepUntil(sentence) {
    while (!sentence.test(await this.text('.sentence'))) {
      const from = await this.moment();
      await this.press('ArrowRight');
      if ((await this.moment()) === from) {
        throw new Error(`the run ended before ${sentence}`);
      }
    }
  }

  /** @param {string} selector */
  async click(selector) {
    await this.page.locator(selector).first().click();
    await this.settle();
  }

  /** @param {number} moment */
  async goTo(moment) {
    await this.page.fill('.clock input', String(moment));
    await this.press('Enter');
  }

  async moment() {
    return Number(await this.page.evaluate(() => document.querySelector('.app')?.getAttribute('data-at')));
  }

  /** @param {string} selector */
  async text(selector) {
    return (await this.texts(selector)).join('\n');
  }

  /** @param {string} selector */
  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }
}
