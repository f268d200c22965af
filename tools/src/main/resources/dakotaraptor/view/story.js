import { classes, div, p, span, tag } from './html.js';
import { chip } from './panel.js';
import { NOBODY } from './run.js';
import { sentence } from './sentences.js';
import { tripAt } from './trip.js';

/** @import {VNode} from 'preact' */
/** @import {Player} from './player.js' */
/** @import {Station} from './trip.js' */

/** A trip with no switch goes straight from the handler to __restore. */
const ONLY_IN_A_SWITCH = ['out', 'idle', 'in', 'resume'];

/**
 * The way through the kernel with the hart's place on it, and a sentence on what is happening there.
 *
 * @param {{player: Player}} props
 */
export function Story({ player }) {
  const { run, state, error } = player;
  const trip = tripAt(run, state);

  /** @type {(station: Station, name: string) => VNode} */
  const stop = (station, name) => {
    const here = station === trip.station;
    return span(
      {
        class: classes('station', !trip.switches && ONLY_IN_A_SWITCH.includes(station) && 'skipped'),
        'aria-current': here && 'step',
      },
      here && (station === 'idle' || station === 'resume') ? state.hart.routine || name : name,
    );
  };
  /** @type {(lane: number, otherwise: string, ...stops: VNode[]) => VNode} */
  const leg = (lane, otherwise, ...stops) =>
    div(
      `leg c${run.colourOf(lane)}`,
      lane === NOBODY ? span('who', otherwise) : chip(run, lane),
      stops.map((each, index) => [index > 0 && span('then', '→'), each]),
    );

  return tag('section')(
    { class: 'story', 'aria-label': 'What is happening' },
    div(
      'path',
      leg(
        trip.from,
        'boot',
        stop('user', 'user code'),
        stop('entry', '__alltraps'),
        stop('handler', 'trap_handler'),
        stop('out', '__switch'),
      ),
      leg(NOBODY, 'idle flow', stop('idle', 'run_tasks'), stop('in', '__switch')),
      leg(trip.to, 'next', stop('resume', 'trap_return'), stop('restore', '__restore'), stop('back', 'user code')),
    ),
    p(
      { class: classes('sentence', error !== '' && 'failure'), 'aria-live': player.playing ? 'off' : 'polite' },
      error || sentence(run, state, trip),
    ),
  );
}
