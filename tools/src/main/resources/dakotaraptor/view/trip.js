import { following, latest } from './numbers.js';
import { NOBODY } from './run.js';

/** @import {Run} from './run.js' */
/** @import {Event, State} from './types.js' */

/** The stations on the way from one thread's code to another's. */
export const STATIONS = /** @type {const} */ ([
  'user',
  'entry',
  'handler',
  'out',
  'idle',
  'in',
  'resume',
  'restore',
  'back',
]);

/** @typedef {typeof STATIONS[number]} Station */

/**
 * One pass through the kernel, as far as it is known.
 *
 * @typedef {object} Trip
 * @property {Station} station where the hart is now
 * @property {boolean} switches whether the thread gives up the hart on this trip
 * @property {number} from the thread that came in
 * @property {number} to the thread that goes out
 * @property {Event | undefined} leaving how `from` gives up the hart
 * @property {Event[]} doings what the kernel's next gate will do
 */

/** By the kernel's labels. Any other is a part of the idle flow, or of a kernel thread. @type {Record<string, Station>} */
const STATION_OF = {
  __alltraps: 'entry',
  trap_handler: 'handler',
  trap_return: 'resume',
  resume_syscall: 'resume',
  __restore: 'restore',
};

/**
 * @param {Run} run
 * @param {State} state
 * @returns {Station}
 */
function stationOf(run, { at, hart, tasks }) {
  if (hart.userMode) {
    return hart.justReturned ? 'back' : 'user';
  }
  if (hart.routine === '__switch') {
    return latest(run.switches, at)?.kind === 'runs' ? 'in' : 'out';
  }
  return STATION_OF[hart.routine] ?? (tasks.running === NOBODY ? 'idle' : 'resume');
}

/**
 * @param {Run} run
 * @param {State} state
 * @returns {Trip}
 */
export function tripAt(run, state) {
  const { at, tasks } = state;
  const station = stationOf(run, state);
  const gate = following(run.events, at)?.at;
  const doings = gate === undefined ? [] : run.eventsAt(gate);
  const next = following(run.arrivals, at)?.lane ?? NOBODY;

  if (station === 'user') {
    return { station, switches: true, from: tasks.running, to: NOBODY, leaving: undefined, doings: [] };
  }
  if (station === 'entry' || station === 'handler') {
    const leaving = following(run.leavings, at);
    const switches = leaving !== undefined && leaving.at === gate;
    return { station, switches, from: tasks.running, to: switches ? next : tasks.running, leaving, doings };
  }
  const leaving = latest(run.leavings, at);
  const switches = (latest(run.switches, at)?.at ?? 0) >= (latest(run.traps, at - 1)?.at ?? 0);
  const from = switches ? (leaving?.lane ?? NOBODY) : tasks.running;
  return { station, switches, from, to: tasks.running === NOBODY ? next : tasks.running, leaving, doings };
}
