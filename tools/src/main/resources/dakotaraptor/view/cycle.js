import { div, span, tag } from './html.js';

/** @import {Run} from './run.js' */

const [svg, g, path, rect, text] = ['svg', 'g', 'path', 'rect', 'text'].map(tag);

// In the drawing's own units, which are about pixels.
const WIDTH = 300;
const HEIGHT = 150;
const ACROSS = 92;
const DOWN = 56;
const NODE = { width: 52, height: 22 };

const MOST_NODES = 6;
const LONGEST_LABEL = 14;

/** A point of the ring, clockwise from its left end. */
const pointAt = (/** @type {number} */ angle) => [-ACROSS * Math.cos(angle), -DOWN * Math.sin(angle)];

/**
 * The angle at which the ring comes clear of the node at `angle`.
 *
 * @param {number} angle
 * @param {number} direction
 */
function clearOf(angle, direction) {
  const [x, y] = pointAt(angle);
  const covers = (/** @type {number[]} */ [left, top]) =>
    Math.abs(left - x) < NODE.width / 2 + 3 && Math.abs(top - y) < NODE.height / 2 + 3;
  let clear = angle;
  while (covers(pointAt(clear))) {
    clear += direction / 50;
  }
  return clear;
}

/**
 * An arrow along the ring from one node to the next, and what the first of them waits for.
 *
 * @param {number} from
 * @param {number} to
 * @param {string} wait
 */
function arrow(from, to, wait) {
  const [start, end] = [clearOf(from, 1), clearOf(to, -1)];
  const [x, y] = pointAt((from + to) / 2);
  const thing = wait.replace(/, held by.*/, '').replace(/^thread .* to exit$/, 'its exit');
  const isFlat = Math.abs(x) < ACROSS / 2;
  return [
    path({
      class: 'edge',
      d: `M${pointAt(start)}A${ACROSS} ${DOWN} 0 ${Number(end - start > Math.PI)} 1 ${pointAt(end)}`,
    }),
    text(
      {
        class: 'wait',
        x: isFlat ? x : x + 6 * Math.sign(x),
        y: y + 10 * Math.sign(Math.round(y)),
        'text-anchor': isFlat ? 'middle' : x > 0 ? 'start' : 'end',
      },
      thing.length > LONGEST_LABEL ? `${thing.slice(0, LONGEST_LABEL - 1)}…` : thing,
    ),
  ];
}

/**
 * Draws the first cycle of threads that wait for each other.
 *
 * @param {Run} run
 * @param {number[][]} cycles
 * @param {(lane: number) => string} waitOf
 */
export function cycle(run, cycles, waitOf) {
  const [lanes] = cycles;
  const shown = lanes.slice(0, MOST_NODES);
  const left = lanes.length - MOST_NODES + 1;
  const angleOf = (/** @type {number} */ index) => (2 * Math.PI * index) / shown.length;
  const node = (/** @type {number} */ lane, /** @type {number} */ index) => {
    const standsForMore = left > 1 && index === MOST_NODES - 1;
    return g(
      {
        class: `node c${standsForMore ? 'k' : run.colourOf(lane)}`,
        transform: `translate(${pointAt(angleOf(index))})`,
      },
      rect({ ...NODE, x: -NODE.width / 2, y: -NODE.height / 2, rx: 5 }),
      text('', standsForMore ? `+${left}` : run.labelOf(lane)),
    );
  };
  const last = lanes[lanes.length - 1];
  return div(
    'block cycle',
    tag('h3')(
      '',
      'Deadlock',
      span('quiet', cycles.length > 1 ? `one of ${cycles.length} cycles` : 'each waits for the next'),
    ),
    svg(
      {
        viewBox: `${-WIDTH / 2} ${-HEIGHT / 2} ${WIDTH} ${HEIGHT}`,
        role: 'img',
        'aria-label': lanes.map((lane) => `${run.labelOf(lane)} waits for ${waitOf(lane)}`).join('; '),
      },
      tag('marker')(
        { id: 'head', viewBox: '0 0 8 8', refX: 6, refY: 4, markerWidth: 5, markerHeight: 5, orient: 'auto' },
        path({ d: 'M0 0 8 4 0 8z' }),
      ),
      shown.map((lane, index) =>
        arrow(angleOf(index), angleOf(index + 1), waitOf(index === shown.length - 1 ? last : lane)),
      ),
      shown.map(node),
    ),
  );
}
