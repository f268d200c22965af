// The backend of a page that `dakota view --save` wrote. Archive.java and Parts.java describe what it holds.
import { latest, neighbour } from './numbers.js';

/** @import {Backend, State, Timeline} from './types.js' */

/**
 * @param {string} base64
 * @returns {Promise<Backend>}
 */
export async function saved(base64) {
  const compressed = new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]);
  /** @type {{timeline: Timeline, states: [number][], parts: any[]}} */
  const archive = await new Response(compressed.stream().pipeThrough(new DecompressionStream('gzip'))).json();

  // A part refers only to earlier ones, which are whole by then.
  const { parts, timeline } = archive;
  for (const part of parts) {
    for (const [key, value] of Object.entries(part)) {
      if (Array.isArray(value)) {
        part[key] = parts[value[0]];
      }
    }
  }
  /** @type {State[]} */
  const states = archive.states.map(([number]) => parts[number]);
  const stateAt = (/** @type {number} */ at) => latest(states, at) ?? states[0];

  return {
    units: ['event', 'call', 'switch'],
    timeline: async (first) => ({ ...timeline, events: timeline.events.slice(first) }),
    state: async (at) => stateAt(at),
    step: async (at, _unit, direction) => neighbour(states, at, direction) ?? stateAt(at),
    lookUp: async () => ({
      remark: 'A saved page holds no memory, so the walk and the bytes need a running dakota view',
      levels: [],
      bytes: '',
    }),
    type: async () => {},
  };
}
