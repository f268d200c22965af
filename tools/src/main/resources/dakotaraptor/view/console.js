import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { div, span, tag } from './html.js';
import { countUpTo } from './numbers.js';
import { chip, panel } from './panel.js';
import { NOBODY } from './run.js';
import { screenAt } from './terminal.js';

/** @import {Player} from './player.js' */
/** @import {Run} from './run.js' */
/** @import {Cell} from './terminal.js' */

/** What a terminal sends for these keys. Tab is not among them, so that it still leads out of the console. */
const SEQUENCES = new Map([
  ['Enter', '\n'],
  ['Backspace', '\x7f'],
  ['Delete', '\x1b[3~'],
  ['ArrowUp', '\x1b[A'],
  ['ArrowDown', '\x1b[B'],
  ['ArrowRight', '\x1b[C'],
  ['ArrowLeft', '\x1b[D'],
  ['Home', '\x1b[H'],
  ['End', '\x1b[F'],
]);

/**
 * The lines as stretches of one thread's text. Where the thread changes, the stylesheet puts its label in front.
 *
 * @param {Run} run
 * @param {ReturnType<typeof screenAt>} screen
 * @param {boolean} hasCursor
 */
function stretches(run, { lines, column }, hasCursor) {
  /** @type {{lane: number, text: string, isCursor: boolean}[]} */
  const parts = [];
  const add = (/** @type {Cell} */ { character, lane }, isCursor = false) => {
    const last = parts.at(-1);
    if (last?.lane === lane && !last.isCursor && !isCursor) {
      last.text += character;
    } else {
      parts.push({ lane, text: character, isCursor });
    }
  };
  lines.forEach((line, index) => {
    const isLast = index === lines.length - 1;
    line.forEach((cell, place) => add(cell, hasCursor && isLast && place === column));
    const lane = parts.at(-1)?.lane ?? NOBODY;
    if (!isLast || (hasCursor && column >= line.length)) {
      add({ character: isLast ? ' ' : '\n', lane }, isLast);
    }
  });
  return parts.map(({ lane, text, isCursor }, index) => {
    const name = lane === NOBODY ? 'kernel' : run.labelOf(lane);
    const isNew = lane !== parts[index - 1]?.lane && text.trim() !== '';
    return span(
      { class: `c${run.colourOf(lane)}${isCursor ? ' cursor' : ''}`, 'data-who': isNew ? name : undefined },
      text,
    );
  });
}

/** @param {Player} player */
function keyboard(player) {
  /** @param {KeyboardEvent & {currentTarget: HTMLTextAreaElement}} event */
  const onKeyDown = (event) => {
    const isControl = event.ctrlKey && !event.altKey && /^[a-uw-z]$/.test(event.key); // Ctrl-V pastes.
    const keys = isControl ? String.fromCharCode(event.key.charCodeAt(0) & 0x1f) : SEQUENCES.get(event.key);
    if (event.key === 'Escape') {
      event.currentTarget.blur();
    } else if (keys && !event.isComposing) {
      event.preventDefault();
      void player.type(keys);
    }
  };
  /** @param {{isComposing?: boolean, currentTarget: HTMLTextAreaElement}} event */
  const onInput = ({ isComposing, currentTarget: field }) => {
    if (!isComposing && field.value) {
      void player.type(field.value);
      field.value = '';
    }
  };
  return tag('textarea')({
    'aria-label': 'Type to the guest',
    autocapitalize: 'off',
    spellcheck: false,
    onKeyDown,
    onInput,
    oncompositionend: onInput,
  });
}

/** @param {{player: Player}} props */
export function Console({ player }) {
  const { run, state } = player;
  const ref = useRef(/** @type {HTMLElement | null} */ (null));
  const printed = countUpTo(run.prints, state.at);
  const writer = run.prints[printed - 1]?.lane ?? NOBODY;
  const isAsking = run.status === 'waiting' && player.isAtEnd();
  const content = useMemo(() => {
    const screen = screenAt(run.prints, state.at);
    return [screen.isCut && div('quiet', 'Go back in time for what came before.'), stretches(run, screen, isAsking)];
  }, [printed, isAsking, run.lanes.length]);
  useLayoutEffect(() => ref.current?.scrollTo(0, ref.current.scrollHeight), [content]);

  const focusKeyboard = () =>
    getSelection()?.isCollapsed && ref.current?.parentElement?.querySelector('textarea')?.focus();
  return panel(
    'console',
    'Console',
    [
      writer !== NOBODY && [span('quiet', 'last from'), chip(run, writer)],
      span('quiet invitation', isAsking && 'click and type'),
      span('quiet leave', 'Esc leaves'),
    ],
    div({ class: 'screen', ref, role: 'log', 'aria-live': 'off', tabIndex: 0, onClick: focusKeyboard }, content),
    run.canGoOn() && keyboard(player),
  );
}
