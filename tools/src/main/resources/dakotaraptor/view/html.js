// Elements as functions. Text only ever enters the page as a child of one of these, which the browser never parses.
import { h } from 'preact';

/** @import {ComponentChildren, VNode} from 'preact' */

/**
 * @param {string} name
 * @returns {(attributes: string | Record<string, unknown>, ...children: ComponentChildren[]) => VNode<any>}
 *   a string in place of the attributes is the class
 */
export function tag(name) {
  return (attributes, ...children) =>
    h(name, typeof attributes === 'string' ? { class: attributes || undefined } : attributes, ...children);
}

export const button = tag('button');
export const code = tag('code');
export const div = tag('div');
export const input = tag('input');
export const label = tag('label');
export const p = tag('p');
export const span = tag('span');

/** @param {(string | false | undefined)[]} names */
export function classes(...names) {
  return names.filter(Boolean).join(' ');
}

/** Outlines on a grid of 16. */
const ICONS = {
  start: 'M3 3v10M13 3 6 8l7 5z',
  rewind: 'M12 3 4 8l8 5z',
  back: 'M13 8H3M7 4 3 8l4 4',
  forward: 'M3 8h10M9 4l4 4-4 4',
  play: 'M4 3l8 5-8 5z',
  pause: 'M5 3v10M11 3v10',
  end: 'M13 3v10M3 3l7 5-7 5z',
  plus: 'M3 8h10M8 3v10',
  minus: 'M3 8h10',
  whole: 'M2 4v8M14 4v8M4.5 8h7',
  enlarge: 'M9 3h4v4M7 13H3V9',
  shrink: 'M13 7H9V3M3 9h4v4',
  close: 'M4 4l8 8M12 4l-8 8',
  theme: 'M13.5 9.5A5.7 5.7 0 1 1 6.5 2.5a4.7 4.7 0 0 0 7 7z',
  help: 'M5.5 5.5a2.5 2.5 0 1 1 3.8 2.1C8.4 8.2 8 8.7 8 10M8 13v.1',
};

/**
 * A button with a picture for its face.
 *
 * @param {keyof typeof ICONS} icon
 * @param {string} name what it does
 * @param {string} key the key that does the same, if there is one
 * @param {() => void} onClick
 */
export function iconButton(icon, name, key, onClick) {
  return button(
    { class: `icon ${icon}`, type: 'button', 'aria-label': name, title: key ? `${name} (${key})` : name, onClick },
    tag('svg')({ viewBox: '0 0 16 16', 'aria-hidden': true }, tag('path')({ d: ICONS[icon] })),
  );
}
