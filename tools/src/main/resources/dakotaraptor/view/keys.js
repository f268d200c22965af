/** @import {Player} from './player.js' */
/** @import {Unit} from './types.js' */

/** The key that chooses each unit, and its name. @type {Record<Unit, [string, string]>} */
export const UNITS = {
  instruction: ['i', 'Instruction'],
  line: ['l', 'Line'],
  event: ['e', 'Event'],
  call: ['c', 'System call'],
  switch: ['s', 'Switch'],
};

/**
 * Whether a key is the page's to use, rather than the browser's, a field's or a dialog's.
 *
 * @param {KeyboardEvent} event
 */
export function isShortcut(event) {
  const inField = event.target instanceof Element && event.target.closest('input, select, textarea, dialog');
  return !(inField || event.ctrlKey || event.metaKey || event.altKey);
}

/**
 * What a key does, if anything.
 *
 * @param {KeyboardEvent} event
 * @param {Player} player
 * @param {{flipTheme: () => void, help: () => void, dismiss: () => void}} page
 * @returns {(() => unknown) | undefined}
 */
export function commandFor(event, player, page) {
  // Space presses the button that the keyboard has reached.
  if (!isShortcut(event) || (event.key === ' ' && event.target instanceof HTMLButtonElement)) {
    return undefined;
  }
  /** A held key repeats no faster than the machine answers. */
  const step = (/** @type {number} */ direction) => () =>
    (event.repeat && player.pending > 0) || player.step(direction, event.shiftKey ? player.units[0] : player.unit);
  const play = () => (player.playing ? player.pause() : player.play(event.shiftKey ? -1 : 1));

  /** @type {Record<string, () => unknown>} */
  const commands = {
    arrowleft: step(-1),
    arrowright: step(1),
    ' ': play,
    p: play,
    home: () => player.goTo(0),
    end: () => player.goTo(Infinity),
    t: page.flipTheme,
    '?': page.help,
    escape: page.dismiss,
  };
  for (const unit of player.units) {
    commands[UNITS[unit][0]] = () => player.set({ unit });
  }
  return commands[event.key.toLowerCase()];
}
