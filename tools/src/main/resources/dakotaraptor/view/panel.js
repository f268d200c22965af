// What the panels have in common.
import { createContext, h } from 'preact';
import { useContext, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { classes, div, iconButton, span, tag } from './html.js';

/** @import {ComponentChildren, RefObject} from 'preact' */
/** @import {Run} from './run.js' */

/** Which panel, if any, has the screen to itself. */
export const Layout = createContext({ enlarged: '', enlarge: (/** @type {string} */ _name) => {} });

/** @param {{name: string, title: string, extras: ComponentChildren, children?: ComponentChildren}} props */
function Panel({ name, title, extras, children }) {
  const { enlarged, enlarge } = useContext(Layout);
  return tag('section')(
    { class: classes('panel', name, enlarged === name && 'enlarged'), 'aria-label': title },
    tag('header')(
      '',
      tag('h2')('', title),
      div('extras', extras),
      enlarged === name
        ? iconButton('shrink', `Shrink ${title}`, 'Esc', () => enlarge(''))
        : iconButton('enlarge', `Enlarge ${title}`, '', () => enlarge(name)),
    ),
    children,
  );
}

/**
 * @param {string} name its class
 * @param {string} title
 * @param {ComponentChildren} extras what stands beside the title
 * @param {ComponentChildren[]} children
 */
export function panel(name, title, extras, ...children) {
  return h(Panel, { name, title, extras }, ...children);
}

/**
 * A thread's label in its colour, which is how every panel names it.
 *
 * @param {Run} run
 * @param {number} lane
 */
export function chip(run, lane) {
  return span({ class: `chip c${run.colourOf(lane)}`, title: run.describe(lane) }, run.labelOf(lane));
}

/**
 * The size of an element and of its font, in pixels, kept up to date.
 *
 * @template {HTMLElement} T
 * @returns {[RefObject<T>, {width: number, height: number, em: number}]}
 */
export function useSize() {
  const ref = useRef(/** @type {T | null} */ (null));
  const [size, setSize] = useState({ width: 0, height: 0, em: 14 });
  useLayoutEffect(() => {
    const element = /** @type {T} */ (ref.current);
    const measure = () =>
      setSize({
        width: element.clientWidth,
        height: element.clientHeight,
        em: parseFloat(getComputedStyle(element).fontSize),
      });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);
  return [ref, size];
}

/**
 * Scrolls a list of equal rows just far enough to show one of them.
 *
 * @param {HTMLElement | null} list
 * @param {number} row or -1 for none
 * @param {number} rowHeight
 */
export function reveal(list, row, rowHeight) {
  if (list && row >= 0) {
    list.scrollTop = Math.min(row * rowHeight, Math.max(list.scrollTop, (row + 1) * rowHeight - list.clientHeight));
  }
}
