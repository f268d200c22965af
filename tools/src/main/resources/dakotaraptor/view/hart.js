import { h } from 'preact';
import { useState } from 'preact/hooks';
import { button, classes, code, div, span } from './html.js';
import { short } from './numbers.js';
import { panel } from './panel.js';
import { NO_PROCESS } from './player.js';
import { Registers } from './registers.js';

/** @import {Player} from './player.js' */
/** @import {Excerpt} from './types.js' */

/** How many lines of code are shown, and how many of those come before the present one. */
const LINES = 5;
const BEFORE = 2;

/** @param {{player: Player}} props */
export function Hart({ player }) {
  const { hart } = player.state;
  const [floats, setFloats] = useState(false);
  const { pid, value, asid } = hart.satp;
  const space = BigInt(value) === 0n ? 'no paging' : pid === NO_PROCESS ? 'kernel' : `process ${pid}`;
  return panel(
    'hart',
    'Hart',
    [
      span(classes('mode', !hart.userMode && 'supervisor'), hart.userMode ? 'User mode' : 'Supervisor mode'),
      span(
        { class: 'satp', title: `ASID ${asid}` },
        span('quiet', 'satp '),
        code('', value),
        span('quiet', ` ${space}`),
      ),
      button(
        {
          class: 'toggle',
          title: 'Show the floating-point registers',
          'aria-pressed': floats,
          onClick: () => setFloats(!floats),
        },
        'float',
      ),
    ],
    div(
      'listings',
      hart.source && source(hart.source, hart.userMode || hart.source.function === hart.routine),
      instructions(player),
    ),
    h(Registers, { player, floats }),
  );
}

/**
 * @template T
 * @param {T[]} lines
 * @param {number} present
 */
function around(lines, present) {
  const first = Math.max(0, Math.min(present - BEFORE, lines.length - LINES));
  return lines.slice(first, first + LINES);
}

/**
 * @param {Excerpt} excerpt
 * @param {boolean} isRunning false while the thread is in the kernel
 */
function source({ file, function: name, line, first, lines }, isRunning) {
  const numbered = around(
    lines.map((text, index) => ({ number: first + index, text })),
    line - first,
  );
  const indent = Math.min(...numbered.map(({ text }) => (text.trim() ? text.search(/\S/) : Infinity)));
  return div(
    classes('listing source', !isRunning && 'paused'),
    div('caption', code('', `${file}:${line}`), ' in ', code('', name)),
    lines.length === 0 && div('quiet', 'The file cannot be read here.'),
    numbered.map(({ number, text }) =>
      div({ class: 'line', title: text, 'aria-current': number === line }, span('number', number), text.slice(indent)),
    ),
  );
}

/** @param {Player} player */
function instructions(player) {
  const { hart } = player.state;
  const present = hart.code.findIndex(({ address }) => address === hart.pc);
  return div(
    'listing instructions',
    div('caption', code({ title: hart.routine }, hart.routine || hart.pc)),
    present < 0 && div('quiet', `Nothing is mapped at ${hart.pc}.`),
    around(hart.code, present).map(({ address, text }) =>
      div(
        { class: 'line', title: text, 'aria-current': address === hart.pc },
        button(
          {
            class: 'number',
            title: address,
            tabIndex: address === hart.pc ? 0 : -1,
            onClick: () => player.lookUp(hart.satp.pid, address),
          },
          short(address),
        ),
        text.replace(/\s+/g, ' ').replace(/^gate$/, 'gate (into Java)'),
      ),
    ),
  );
}
