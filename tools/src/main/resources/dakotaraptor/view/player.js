import { neighbour } from './numbers.js';
import { NOBODY, Run } from './run.js';

/** @import {Backend, Lookup, State, Unit} from './types.js' */

/** In place of a PID: the kernel's address space, or whichever process ran last. */
export const NO_PROCESS = -1;

const AT_THE_END = -1;
const NOT_YET_KNOWN = -2;

/** How often the page looks whether piped input has come, before it opens without. */
const PATIENCE_FOR_INPUT = 10;

const POLL_WHILE_RECORDING = 150;
const POLL_WHILE_WAITING = 1000;

/** Milliseconds between the steps of playing, at normal speed. @type {Record<Unit, number>} */
const PACE = { instruction: 220, event: 350, line: 700, call: 700, switch: 900 };

const sleep = (/** @type {number} */ millis) => new Promise((resolve) => setTimeout(resolve, millis));

/** Where the page is in the run, and all that the user can do about it. Commands take effect one by one, in order. */
export class Player {
  /** @type {State | undefined} The state that was shown before this one. */ previous;
  /** @type {Unit} */ unit = 'switch';
  /** @type {{pid: number, address: string, answer: Lookup} | undefined} */ lookup;

  /** 1 forwards, -1 backwards, 0 paused. */
  playing = 0;
  speed = 1;

  /** The thread or process that the user has picked. With neither, the page follows the running thread. */
  picked = { lane: NOBODY, pid: NO_PROCESS };

  error = '';
  pending = 0;
  onChange = () => {};

  #backend;
  #queue = Promise.resolve();
  #playNumber = 0;

  /** Whether to stay at the end while that moves. */
  #follows = false;

  /**
   * @param {Backend} backend
   * @param {Run} run
   * @param {State} state
   */
  constructor(backend, run, state) {
    this.#backend = backend;
    this.run = run;
    this.state = state;
    this.units = backend.units;
  }

  /**
   * @param {Backend} backend
   * @param {number | undefined} wanted the moment to open at, in place of the run's own
   */
  static async open(backend, wanted) {
    let timeline = await backend.timeline(0);
    const run = new Run();
    run.extend(timeline);
    let patience = PATIENCE_FOR_INPUT;
    const isEarly = () => (wanted === undefined ? timeline.opening === NOT_YET_KNOWN : run.end < wanted);
    while (timeline.more || (isEarly() && run.canGoOn() && (run.status === 'recording' || patience-- > 0))) {
      await sleep(run.status === 'waiting' ? POLL_WHILE_RECORDING : 0);
      timeline = await backend.timeline(run.events.length);
      run.extend(timeline);
    }
    const opening = wanted ?? timeline.opening;
    const moment = opening < 0 ? run.end : Math.min(opening, run.end);
    const player = new Player(backend, run, await backend.state(moment, NO_PROCESS));
    player.#follows = opening === AT_THE_END;
    void player.#poll();
    return player;
  }

  isAtEnd() {
    return this.state.at >= this.run.end;
  }

  /** @param {number} moment */
  goTo(moment) {
    this.pause();
    return this.#do(() => {
      this.#follows = moment >= this.run.end;
      return this.#fetch(moment);
    });
  }

  /**
   * @param {number} direction
   * @param {Unit} [unit]
   */
  step(direction, unit = this.unit) {
    this.pause();
    return this.#do(() => this.#step(direction, unit));
  }

  /**
   * Plays, or pauses if it is playing that way.
   *
   * @param {number} direction
   */
  async play(direction) {
    if (this.playing === direction) {
      return this.pause();
    }
    const number = ++this.#playNumber;
    this.playing = direction;
    while (number === this.#playNumber) {
      const from = this.state.at;
      await Promise.all([this.#do(() => this.#step(direction, this.unit)), sleep(PACE[this.unit] / this.speed)]);
      if (number === this.#playNumber && (this.state.at === from || this.error)) {
        this.pause();
      }
    }
  }

  pause() {
    this.#playNumber++;
    this.playing = 0;
    this.onChange();
  }

  /** @param {Partial<Pick<Player, 'unit' | 'speed' | 'lookup'>>} settings */
  set(settings) {
    Object.assign(this, settings);
    this.onChange();
  }

  /**
   * Picks a thread, or with {@link NOBODY} a process. Picking it again lets go of it.
   *
   * @param {number} lane
   * @param {number} pid
   */
  pick(lane, pid) {
    const again = this.picked.lane === lane && this.picked.pid === pid;
    this.picked = again ? { lane: NOBODY, pid: NO_PROCESS } : { lane, pid };
    return this.#do(() => this.#fetch(this.state.at));
  }

  /**
   * @param {number} pid
   * @param {string} address
   */
  lookUp(pid, address) {
    return this.#do(async () => {
      this.lookup = { pid, address, answer: await this.#backend.lookUp(this.state.at, pid, address) };
    });
  }

  /** @param {string} keys */
  type(keys) {
    this.pause();
    return this.#do(async () => {
      this.#follows = true;
      await this.#backend.type(keys);
      await this.#catchUp();
    });
  }

  /**
   * @param {number} direction
   * @param {Unit} unit
   */
  async #step(direction, unit) {
    const { run, state } = this;
    this.#follows = false;
    if (unit === 'call' || unit === 'switch') {
      const event = neighbour(unit === 'call' ? run.calls : run.switches, state.at, direction);
      await this.#fetch(event?.at ?? (direction > 0 ? run.end : 0));
    } else {
      await this.#show(await this.#backend.step(state.at, unit, direction, this.picked.pid));
    }
  }

  /** @param {number} moment */
  async #fetch(moment) {
    await this.#show(await this.#backend.state(Math.max(0, Math.min(moment, this.run.end)), this.picked.pid));
  }

  /** @param {State} state */
  async #show(state) {
    // The server may have recorded further than the page has heard, and the state may name a thread of that part.
    if (state.at > this.run.end) {
      await this.#readTimeline();
    }
    const { lookup } = this;
    if (lookup) {
      lookup.answer = await this.#backend.lookUp(state.at, lookup.pid, lookup.address);
    }
    if (state.at !== this.state.at) {
      this.previous = this.state;
    }
    this.state = state;
  }

  async #readTimeline() {
    let timeline;
    do {
      timeline = await this.#backend.timeline(this.run.events.length);
      this.run.extend(timeline);
    } while (timeline.more);
  }

  async #catchUp() {
    await this.#readTimeline();
    if (this.#follows && !this.isAtEnd()) {
      await this.#fetch(this.run.end);
    }
  }

  async #poll() {
    let polled = Date.now();
    while (this.run.canGoOn()) {
      await sleep(POLL_WHILE_RECORDING);
      if (this.run.status === 'recording' || Date.now() - polled >= POLL_WHILE_WAITING) {
        await this.#do(() => this.#catchUp());
        polled = Date.now();
      }
    }
  }

  /** @param {() => Promise<void>} command */
  #do(command) {
    this.pending++;
    this.onChange();
    this.#queue = this.#queue
      .then(command)
      .then(
        () => (this.error = ''),
        (error) => (this.error = String(error.message)),
      )
      .then(() => {
        this.pending--;
        this.onChange();
      });
    return this.#queue;
  }
}
