import { button, classes, code, div, span } from './html.js';
import { short } from './numbers.js';
import { chip } from './panel.js';
import { NO_PROCESS } from './player.js';

/** @import {Player} from './player.js' */
/** @import {Context, Hart, Word} from './types.js' */

/** @param {Hart} hart */
function wordsOf(hart) {
  return new Map([...hart.registers, ...hart.floats, ...hart.csrs].map(({ name, value }) => [name, value]));
}

/**
 * The registers, each beside its slot of the context that the kernel is saving or loading.
 *
 * @param {{player: Player, floats: boolean}} props
 */
export function Registers({ player, floats }) {
  const { hart } = player.state;
  const table = new Table(player);
  if (floats) {
    return table.plain('Floating-point registers', hart.floats);
  }
  const [first, second] = hart.contexts;
  if (second) {
    return table.withTaskContexts(first, second);
  }
  const words = [...hart.registers.slice(1), ...hart.csrs.slice(0, -1)];
  return first ? table.withTrapContext(words, first) : table.plain('Registers', words);
}

class Table {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.hart = player.state.hart;
    this.now = wordsOf(this.hart);
    this.before = player.previous ? wordsOf(player.previous.hart) : this.now;
  }

  /**
   * @param {string} title
   * @param {Word[]} words
   */
  plain(title, words) {
    return div(
      'registers',
      div('caption', title, span('changes', span('changed', 'changed'), ' by the last step')),
      div(
        'grid three',
        words.map(({ name }) => div('cell', this.register(name))),
      ),
    );
  }

  /**
   * @param {Word[]} words
   * @param {Context} context
   */
  withTrapContext(words, context) {
    const verb = { save: ' go into ', load: ' come from ', hold: ' are safe in ' }[context.use];
    const kernels = context.slots.filter(({ name }) => !this.now.has(name));
    return div(
      'registers',
      div('caption', "The thread's registers", verb, this.title(context, this.player.state.user?.pid ?? NO_PROCESS)),
      div(
        'grid three',
        words.map(({ name }) => div('cell', this.register(name), this.slot(context, name))),
      ),
      div(
        'grid three last',
        kernels.map(({ name }) => div('cell', span('name wide', name), this.slot(context, name, true))),
      ),
    );
  }

  /**
   * @param {Context} saved
   * @param {Context} loaded
   */
  withTaskContexts(saved, loaded) {
    const cell = (/** @type {string} */ name) =>
      div('cell', this.slot(saved, name, false, true), this.register(name), this.slot(loaded, name));
    const heads = div(
      'cell heads',
      chip(this.player.run, saved.lane),
      span('quiet', 'hart'),
      chip(this.player.run, loaded.lane),
    );
    const half = saved.slots.length / 2;
    return div(
      'registers',
      div('caption', 'Saved in ', this.title(saved, NO_PROCESS), ', loaded from ', this.title(loaded, NO_PROCESS)),
      div(
        'grid two',
        [saved.slots.slice(0, half), saved.slots.slice(half)].map((slots) => [
          heads,
          slots.map(({ name }) => cell(name)),
        ]),
      ),
      div(
        'arguments',
        ['a0', 'a1'].map((name, index) =>
          div('cell', this.register(name), span('quiet', index === 0 ? 'where to save' : 'where to load from')),
        ),
      ),
    );
  }

  /**
   * @param {Context} context
   * @param {number} pid whose address space it is in
   */
  title({ type, lane, address }, pid) {
    const onClick = () => this.player.lookUp(pid, address);
    return button({ class: 'context', title: address, onClick }, chip(this.player.run, lane), code('', type));
  }

  /** @param {string} name */
  register(name) {
    const value = this.now.get(name) ?? '';
    const changed = value !== this.before.get(name);
    return [
      span('name', name),
      button(
        {
          class: classes('value', changed && 'changed', value === '0x0' && 'zero'),
          title: changed ? `${value}, was ${this.before.get(name)}` : value,
          tabIndex: name === 'sp' ? 0 : -1,
          'data-register': name,
          'data-value': value,
          onClick: () => this.player.lookUp(this.hart.satp.pid, value),
        },
        short(value),
      ),
    ];
  }

  /**
   * A slot is solid while it holds the register's value for safe keeping, and an outline before and after.
   *
   * @param {Context} context
   * @param {string} name
   * @param {boolean} [isKernels] whether it is one of those that the kernel filled in for itself
   * @param {boolean} [isOnTheLeft]
   */
  slot({ slots, use, lane }, name, isKernels = false, isOnTheLeft = false) {
    const slot = slots.find((each) => each.name === name);
    if (!slot) {
      return null;
    }
    const { move } = this.hart;
    const isNext = move?.slot === name && (isKernels || move.use === use);
    const isFull = isKernels || (use === 'load' ? !slot.done : slot.done);
    const inwards = isKernels || use === 'load' || isOnTheLeft;
    const arrow = span(classes('arrow', isNext && 'next'), isNext ? (inwards ? '←' : '→') : '');
    const box = span(
      {
        class: classes('slot', `c${this.player.run.colourOf(lane)}`, isFull && 'full', isNext && 'next'),
        title: `${name} = ${slot.value}`,
        'data-slot': name,
        'data-value': slot.value,
      },
      isFull || use === 'load' ? short(slot.value) : '',
    );
    return isOnTheLeft ? [box, arrow] : [arrow, box];
  }
}
