import { button, classes, div, span, tag } from './html.js';
import { grouped } from './numbers.js';
import { chip, panel } from './panel.js';
import { NO_PROCESS } from './player.js';
import { NOBODY } from './run.js';

/** @import {Player} from './player.js' */
/** @import {Box, Space} from './types.js' */

/** The boxes that there is one of for each thread, by the names that fit beside its label. @type {Record<string, string>} */
const PER_THREAD = { trap_context: 'trap context', user_stack: 'user stack', kernel_stack: 'kernel stack', vacant: '' };

/** Up to so many boxes of a kind are all drawn. Of more, only a few are, and those of the threads in question. */
const MOST_OF_A_KIND = 8;
const FEW = 2;

/** Beside a label of more characters than this, one word of the name has room. */
const SHORT_LABEL = 5;

/**
 * The process's address space beside the kernel's, high addresses at the top.
 *
 * @param {{player: Player}} props
 */
export function Spaces({ player }) {
  const { user, kernel } = player.state;
  return panel(
    'spaces',
    'Address spaces',
    null,
    div('maps', user ? map(player, user) : div('map', tag('h3')('quiet', 'No process')), map(player, kernel)),
  );
}

/**
 * Leaves out the boxes of most threads, if there are many. A number in the result says how many are missing there.
 *
 * @param {Box[]} boxes
 * @param {number[]} lanes those to keep
 */
function folded(boxes, lanes) {
  /** @type {Record<string, number>} */
  const total = {};
  /** @type {Record<string, number>} */
  const seen = {};
  boxes.forEach(({ kind }) => (total[kind] = (total[kind] ?? 0) + 1));

  /** @type {(Box | number)[]} */
  const kept = [];
  for (const box of boxes) {
    const { kind, lane } = box;
    const number = (seen[kind] = (seen[kind] ?? 0) + 1);
    const last = kept.at(-1);
    const isOneOfMany = kind in PER_THREAD && total[kind] > MOST_OF_A_KIND && number > FEW && number < total[kind];
    if (isOneOfMany && (lane === NOBODY || !lanes.includes(lane))) {
      kept.splice(typeof last === 'number' ? -1 : kept.length, 1, typeof last === 'number' ? last + 1 : 1);
    } else if (kind !== 'guard' || typeof last !== 'number') {
      kept.push(box);
    }
  }
  return kept;
}

/**
 * @param {Player} player
 * @param {Space} space
 */
function map(player, { pid, boxes }) {
  const { hart, tasks } = player.state;
  const isActive = hart.satp.pid === pid && BigInt(hart.satp.value) !== 0n;
  const sp = hart.registers[2].value;
  const lanes = [tasks.running, player.picked.lane, ...hart.contexts.map(({ lane }) => lane)];

  const ownedName = (/** @type {Box} */ { kind, lane }) =>
    player.run.labelOf(lane).length > SHORT_LABEL ? PER_THREAD[kind].split(' ')[1] : PER_THREAD[kind];

  /** @param {Box} box */
  const drawn = (box) => {
    const { kind, start, end, name, lane } = box;
    if (kind === 'gap') {
      return div({ key: start, class: 'box gap' }, '⋯');
    }
    // An empty stack's sp is just above it.
    const holdsSp = isActive && contains(box, BigInt(sp) - 1n);
    const holdsPc = isActive && contains(box, BigInt(hart.pc));
    const pointsHere = (holdsSp && kind !== 'guard') || holdsPc;
    return button(
      {
        key: `${start} ${kind}`,
        class: classes('box', kind, lane !== NOBODY && `c${player.run.colourOf(lane)}`),
        title: `${name}\n${start} to ${end === '0x0' ? 'the top' : end} ${box.permission}`,
        'data-start': start,
        onClick: () => player.lookUp(pid, pointsHere ? (holdsPc ? hart.pc : sp) : start),
      },
      lane !== NOBODY && chip(player.run, lane),
      span('name', lane === NOBODY ? name.replace(/^the disk's .*/, 'disk buffers') : ownedName(box)),
      pointsHere && span('pointer', holdsPc ? 'pc' : 'sp'),
    );
  };
  return div(
    { class: classes('map', isActive && 'active'), 'data-pid': pid },
    tag('h3')('', pid === NO_PROCESS ? 'Kernel' : `Process ${pid}`, isActive && span('pointer', 'satp')),
    div(
      'boxes',
      folded(boxes, lanes).map((box) =>
        typeof box === 'number' ? div('box more', `${grouped(box)} more`) : drawn(box),
      ),
    ),
  );
}

/**
 * @param {Box} box
 * @param {bigint} address
 */
function contains({ start, end }, address) {
  return address >= BigInt(start) && (end === '0x0' || address < BigInt(end));
}
