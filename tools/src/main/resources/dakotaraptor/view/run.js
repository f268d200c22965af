import { countUpTo, latest } from './numbers.js';

/** @import {Event, Lane, Mark, Status, Timeline} from './types.js' */

/**
 * @typedef {{at: number, status: 'ready' | 'running' | 'blocked' | 'exited', text: string}} Span
 *   lasts until the next one of its lane
 * @typedef {{spans: Span[], calls: Event[]}} Track
 */

/** In place of a lane: the idle flow, an interrupt, or the kernel itself. */
export const NOBODY = -1;

/** As many as theme.css has. */
const COLOURS = 8;

/** @type {Partial<Record<Event['kind'], Span['status']>>} */
const STATUS_AFTER = {
  created: 'ready',
  runs: 'running',
  preempted: 'ready',
  yields: 'ready',
  blocks: 'blocked',
  woken: 'ready',
  exits: 'exited',
};

/** The recording so far, sorted into the lists that the page searches. Every list is in the order of its moments. */
export class Run {
  title = '';
  end = 0;
  remark = '';
  /** @type {Status} */ status = 'recording';
  /** @type {Lane[]} */ lanes = [];
  /** @type {Mark[]} */ marks = [];
  /** @type {Event[]} */ events = [];
  /** @type {Track[]} */ tracks = [];
  /** @type {Event[]} */ calls = [];
  /** @type {Event[]} */ prints = [];

  /** @type {Event[]} A task gives up the hart. */ leavings = [];
  /** @type {Event[]} A task gets the hart. */ arrivals = [];
  /** @type {Event[]} Both of those: each is a call of __switch. */ switches = [];
  /** @type {Event[]} Calls and other traps. */ traps = [];
  /** @type {Event[]} One task creates or wakes another. */ wakes = [];

  /** @type {number[]} The lanes from top to bottom: the kernel's own threads come last. */ rows = [];
  /** @type {number[]} The place of each lane among the rows. */ rowOf = [];

  #hasManyProcesses = false;

  /** @param {Timeline} timeline what has been recorded since the last */
  extend(timeline) {
    ({ title: this.title, end: this.end, status: this.status, remark: this.remark } = timeline);
    ({ lanes: this.lanes, marks: this.marks } = timeline);
    while (this.tracks.length < this.lanes.length) {
      this.tracks.push({ spans: [], calls: [] });
    }
    timeline.events.forEach((event) => this.#add(event));

    const all = [...this.lanes.keys()];
    const users = all.filter((lane) => !this.isKernels(lane));
    this.rows = [...users, ...all.filter((lane) => this.isKernels(lane))];
    this.rows.forEach((lane, row) => (this.rowOf[lane] = row));
    this.#hasManyProcesses = users.some((lane) => this.lanes[lane].pid !== this.lanes[users[0]].pid);
  }

  /** @param {Event} event */
  #add(event) {
    const { kind, lane } = event;
    this.events.push(event);
    const status = STATUS_AFTER[kind];
    if (status) {
      const { spans } = this.tracks[lane];
      if (status === 'running' || spans.at(-1)?.status === 'running') {
        (status === 'running' ? this.arrivals : this.leavings).push(event);
        this.switches.push(event);
      }
      spans.push({ at: event.at, status, text: event.text });
    }
    if (kind === 'calls') {
      this.calls.push(event);
      this.tracks[lane].calls.push(event);
    }
    if (kind === 'calls' || kind === 'traps') {
      this.traps.push(event);
    } else if (kind === 'prints') {
      this.prints.push(event);
    } else if (event.by !== NOBODY && event.by !== lane) {
      this.wakes.push(event);
    }
  }

  canGoOn() {
    return this.status === 'recording' || this.status === 'waiting';
  }

  /** @param {number} moment */
  eventsAt(moment) {
    return this.events.slice(countUpTo(this.events, moment - 1), countUpTo(this.events, moment));
  }

  /**
   * @param {number} lane
   * @param {number} moment
   */
  spanAt(lane, moment) {
    return latest(this.tracks[lane].spans, moment);
  }

  /** @param {number} lane */
  isKernels(lane) {
    return this.lanes[lane].pid < 0;
  }

  /**
   * The number of a lane's colour, or `k` for the kernel's.
   *
   * @param {number} lane
   */
  colourOf(lane) {
    return lane === NOBODY || this.isKernels(lane) ? 'k' : String(this.rowOf[lane] % COLOURS);
  }

  /**
   * Such as `T1`, or `P3 T1` in a run with several processes.
   *
   * @param {number} lane
   */
  labelOf(lane) {
    if (lane === NOBODY) {
      return 'idle flow';
    }
    const { pid, tid, name } = this.lanes[lane];
    return pid < 0 ? name : `${this.#hasManyProcesses ? `P${pid} ` : ''}T${tid}`;
  }

  /** @param {number} lane */
  describe(lane) {
    if (lane === NOBODY) {
      return 'the idle flow';
    }
    const { pid, tid, name } = this.lanes[lane];
    return pid < 0 ? `kernel thread ${name}` : `thread ${tid} of process ${pid} (${name})`;
  }
}
