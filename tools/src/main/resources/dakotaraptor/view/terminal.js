// As much of a terminal as the shell's line editor needs. Colours tell the threads apart here, so a guest's own are
// dropped, with every other escape sequence.
import { countUpTo } from './numbers.js';

/** @import {Event} from './types.js' */

/** @typedef {{character: string, lane: number}} Cell */

/** How far back the console reaches. */
const MOST_BYTES = 32768;
const MOST_LINES = 400;

const TAB = 8;

class Terminal {
  /** @type {Cell[][]} */
  lines = [[]];
  column = 0;

  /** The escape sequence that has begun, if one has. */
  #escape = '';

  /**
   * @param {string} character
   * @param {number} lane
   */
  put(character, lane) {
    const line = this.lines[this.lines.length - 1];
    if (character === '\x1b' || (this.#escape && character >= ' ')) {
      this.#continueEscape(character, line);
    } else if (character === '\n') {
      this.lines.push([]);
      this.column = 0;
      this.#escape = '';
    } else if (character === '\r') {
      this.column = 0;
    } else if (character === '\b') {
      this.column = Math.max(0, this.column - 1);
    } else if (character === '\t') {
      do {
        line[this.column++] ??= { character: ' ', lane };
      } while (this.column % TAB !== 0);
    } else if (!/[\p{Cc}\p{Cf}]/u.test(character)) {
      line[this.column++] = { character, lane };
    }
  }

  /**
   * @param {string} character
   * @param {Cell[]} line
   */
  #continueEscape(character, line) {
    const sequence = character === '\x1b' ? '' : this.#escape.slice(1) + character;
    this.#escape = /^(\[[ -?]*|[ -/]*)$/.test(sequence) ? `\x1b${sequence}` : '';
    if (sequence === '[2J') {
      this.lines = [[]];
      this.column = 0;
    } else if (sequence === '[K' || sequence === '[0K') {
      line.length = this.column;
    }
  }
}

/**
 * What the console shows at a moment.
 *
 * @param {Event[]} prints
 * @param {number} moment
 */
export function screenAt(prints, moment) {
  const end = countUpTo(prints, moment);
  let start = end;
  for (let bytes = 0; start > 0 && bytes < MOST_BYTES; bytes += prints[start].text.length) {
    start--;
  }
  const terminal = new Terminal();
  const decoder = new TextDecoder();
  for (const { text, lane } of prints.slice(start, end)) {
    const bytes = Uint8Array.from(text.slice(-MOST_BYTES), (character) => character.charCodeAt(0));
    for (const character of decoder.decode(bytes, { stream: true })) {
      terminal.put(character, lane);
    }
  }
  const { lines, column } = terminal;
  return { lines: lines.slice(-MOST_LINES), column, isCut: start > 0 || lines.length > MOST_LINES };
}
