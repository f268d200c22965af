// The backend of a page that `dakota view` serves. Api.java is the other end.

/** @import {Backend} from './types.js' */

/** The server refuses a longer body, so a paste goes in pieces. */
const PIECE = 32768;

/**
 * @param {string} question
 * @param {Record<string, string | number>} parameters
 * @param {RequestInit} [options]
 */
async function ask(question, parameters, options) {
  const query = new URLSearchParams(Object.entries(parameters).map(([name, value]) => [name, String(value)]));
  const response = await fetch(`api/${question}?${query}`, options).catch(() => {
    throw new Error('dakota view has stopped. Start it again, and open the address that it prints.');
  });
  if (!response.ok) {
    throw new Error(await response.text());
  }
  return response.json();
}

/** @type {Backend} */
export const live = {
  units: ['instruction', 'line', 'call', 'switch'],
  timeline: (first) => ask('timeline', { first }),
  state: (at, pid) => ask('state', { at, pid }),
  step: (at, unit, direction, pid) => ask('step', { at, unit, direction, pid }),
  lookUp: (at, pid, address) => ask('lookup', { at, pid, address }),
  async type(keys) {
    const bytes = new TextEncoder().encode(keys);
    for (let start = 0; start < bytes.length; start += PIECE) {
      await ask('type', {}, { method: 'POST', body: bytes.slice(start, start + PIECE) });
    }
  },
};
