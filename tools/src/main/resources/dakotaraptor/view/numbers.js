// Numbers as the page writes them, and searches in lists that are in the order of their moments.

/** @param {number} number */
export function grouped(number) {
  return number.toLocaleString('en-US');
}

/**
 * A word in at most eight characters, with no `0x`. The middle of a long one is left out.
 *
 * @param {string} word
 */
export function short(word) {
  const digits = word.slice(2);
  return digits.length <= 8 ? digits : `${digits.slice(0, 2)}…${digits.slice(-5)}`;
}

/**
 * How many of the things happen at `moment` or before it.
 *
 * @param {{at: number}[]} things
 * @param {number} moment
 */
export function countUpTo(things, moment) {
  let low = 0;
  let high = things.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (things[middle].at <= moment) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/**
 * The last of the things that happens at `moment` or before it.
 *
 * @template {{at: number}} T
 * @param {T[]} things
 * @param {number} moment
 * @returns {T | undefined}
 */
export function latest(things, moment) {
  return things[countUpTo(things, moment) - 1];
}

/**
 * The first of the things that happens after `moment`.
 *
 * @template {{at: number}} T
 * @param {T[]} things
 * @param {number} moment
 * @returns {T | undefined}
 */
export function following(things, moment) {
  return things[countUpTo(things, moment)];
}

/**
 * The nearest of the things in that direction, but not at `moment` itself.
 *
 * @template {{at: number}} T
 * @param {T[]} things
 * @param {number} moment
 * @param {number} direction
 */
export function neighbour(things, moment, direction) {
  return direction > 0 ? following(things, moment) : latest(things, moment - 1);
}
