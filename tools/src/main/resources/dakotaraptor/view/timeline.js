import 'd3';
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { Chart } from './chart.js';
import { div, iconButton, span, tag } from './html.js';
import { isShortcut } from './keys.js';
import { grouped, latest } from './numbers.js';
import { chip, panel, reveal, useSize } from './panel.js';
import { NOBODY } from './run.js';

/** @import {Player} from './player.js' */
/** @import {Run} from './run.js' */

// In ems.
const LOWEST_ROW = 1.3;
const HIGHEST_ROW = 2.2;
const AXIS = 1.25;

/** In instructions: the narrowest stretch that can fill the timeline. */
const NARROWEST = 60;

/** In pixels: how near to a call or a mark the pointer counts as on it. */
const REACH = 4;

const ZOOM_STEP = 3;

/**
 * The stretch of the run that is in view, which is all of it until the user zooms. D3 turns wheel, drag and pinch into
 * transforms; those are kept here as moments, so that the view stays put while the recording grows.
 *
 * @param {import('preact').RefObject<HTMLElement>} surface
 * @param {number} width
 * @param {number} end
 * @param {number} now
 */
function useZoom(surface, width, end, now) {
  const [zoomed, setZoomed] = useState(/** @type {[number, number] | undefined} */ (undefined));
  const [from, to] = zoomed ?? [0, end];

  /** @type {(start: number, length: number) => void} */
  const show = (start, length) => {
    const first = Math.max(0, Math.min(start, end - length));
    setZoomed(length >= end ? undefined : [first, first + length]);
  };
  const zoomBy = (/** @type {number} */ factor) => {
    const length = Math.max(NARROWEST, (to - from) / factor);
    show(now - length / 2, length);
  };

  const zoom = useMemo(() => /** @type {d3.ZoomBehavior<HTMLElement, unknown>} */ (d3.zoom()).clickDistance(REACH), []);
  zoom.scaleExtent([1, Math.max(1, end / NARROWEST)]).on('zoom', ({ transform, sourceEvent }) => {
    if (sourceEvent) {
      show((transform.invertX(0) / width) * end, end / transform.k);
    }
  });
  useLayoutEffect(() => {
    const element = d3.select(/** @type {HTMLElement} */ (surface.current));
    element.call(zoom).on('dblclick.zoom', null);
  }, []);
  useLayoutEffect(() => {
    const transform = d3.zoomIdentity.scale(end / (to - from)).translate((-from / end) * width, 0);
    d3.select(/** @type {HTMLElement} */ (surface.current)).property('__zoom', transform);
  }, [from, to, end, width]);
  useLayoutEffect(() => {
    if (now < from || now > to) {
      show(now - (to - from) / 2, to - from);
    }
  }, [now]);
  return { from, to, zoomBy };
}

/**
 * What lies at a point of the timeline, and the moment that a click there goes to.
 *
 * @param {Run} run
 * @param {number | undefined} lane
 * @param {number} moment
 * @param {number} reach in instructions
 */
function pointedAt(run, lane, moment, reach) {
  if (lane === undefined) {
    return { at: moment, text: '' };
  }
  const mark = run.marks.find((each) => each.lane === lane && Math.abs(each.at - moment) <= reach);
  if (mark) {
    return { at: mark.at, text: mark.kind === 'preemption' ? 'preempted' : `${mark.kind}s ${mark.memory}` };
  }
  const call = latest(run.tracks[lane].calls, moment + reach);
  if (call && call.at >= moment - reach) {
    return { at: call.at, text: call.text };
  }
  const stretch = run.spanAt(lane, moment);
  return { at: moment, text: stretch?.status === 'blocked' ? `waits for ${stretch.text}` : (stretch?.status ?? '') };
}

/** @param {Run} run */
function legend(run) {
  const keys = ['running', 'ready', 'blocked', 'call', 'wakes', ...(run.marks.length > 0 ? ['conflict'] : [])];
  return div(
    'legend',
    keys.map((name) => span('', span(`key ${name}`), name === 'call' ? 'system call' : name)),
  );
}

/** @param {Run} run */
function notice(run) {
  if (run.status === 'full') {
    return span({ class: 'notice bound', role: 'status', title: run.remark }, run.remark);
  }
  return run.status === 'recording' && span('notice', 'recording…');
}

/** @param {{player: Player}} props */
export function Timeline({ player }) {
  const { run, state } = player;
  const [list, { height, em }] = useSize();
  const [surface, { width }] = useSize();
  const canvas = useRef(/** @type {HTMLCanvasElement | null} */ (null));
  const [scrolled, setScrolled] = useState(0);
  const [hint, setHint] = useState('');
  const { from, to, zoomBy } = useZoom(surface, width, Math.max(1, run.end), state.at);

  const axis = AXIS * em;
  const rowHeight = Math.max(LOWEST_ROW * em, Math.min(HIGHEST_ROW * em, Math.floor(height / run.rows.length)));
  const x = d3.scaleLinear([from, to], [em / 2, width - em / 2]);
  const firstRow = Math.floor(scrolled / rowHeight);
  const shown = run.rows.slice(firstRow, Math.ceil((scrolled + height) / rowHeight));
  const followed = player.picked.lane === NOBODY ? state.tasks.running : player.picked.lane;

  useLayoutEffect(() => reveal(list.current, run.rowOf[followed] ?? -1, rowHeight), [followed, rowHeight]);
  useLayoutEffect(() => {
    if (canvas.current && width > 0) {
      new Chart(canvas.current, run, { x, width, height: height + axis, em, axis, rowHeight, scrolled }).draw(shown);
    }
  }, [
    run.events.length,
    run.end,
    run.marks.length,
    from,
    to,
    width,
    height,
    em,
    scrolled,
    document.documentElement.dataset.theme,
  ]);
  useEffect(() => {
    /** @type {Record<string, number>} */
    const factors = { '+': ZOOM_STEP, '=': ZOOM_STEP, '-': 1 / ZOOM_STEP, 0: 0 };
    const onKey = (/** @type {KeyboardEvent} */ event) =>
      isShortcut(event) && event.key in factors && zoomBy(factors[event.key]);
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  });

  /** @param {MouseEvent} event */
  const under = (event) => {
    const [left, top] = d3.pointer(event, surface.current);
    const lane = top < axis ? undefined : run.rows[Math.floor((top - axis + scrolled) / rowHeight)];
    const found = pointedAt(run, lane, Math.round(x.invert(left)), (REACH * (to - from)) / width);
    return { at: found.at, text: lane === undefined || !found.text ? '' : `${run.labelOf(lane)}: ${found.text}` };
  };

  return panel(
    'timeline',
    'Timeline',
    [
      hint ? span('hint', hint) : notice(run) || legend(run),
      iconButton('minus', 'Zoom out', '−', () => zoomBy(1 / ZOOM_STEP)),
      iconButton('plus', 'Zoom in', '+', () => zoomBy(ZOOM_STEP)),
      iconButton('whole', 'Show the whole run', '0', () => zoomBy(0)),
    ],
    div(
      'lanes',
      div(
        {
          class: 'names',
          ref: list,
          style: { marginTop: `${axis}px` },
          onScroll: () => setScrolled(list.current?.scrollTop ?? 0),
        },
        div(
          { style: { height: `${run.rows.length * rowHeight}px`, paddingTop: `${firstRow * rowHeight}px` } },
          shown.map((lane) => div({ key: lane, style: { height: `${rowHeight}px` } }, chip(run, lane))),
        ),
      ),
      div(
        {
          class: 'surface',
          ref: surface,
          role: 'img',
          'aria-label': `${run.rows.length} threads, from instruction ${grouped(Math.round(from))} to ${grouped(Math.round(to))}`,
          onClick: (/** @type {MouseEvent} */ event) => player.goTo(under(event).at),
          onMouseMove: (/** @type {MouseEvent} */ event) => setHint(under(event).text),
          onMouseLeave: () => setHint(''),
        },
        tag('canvas')({ ref: canvas }),
        div({ class: 'future', style: { left: `${Math.max(-REACH, Math.min(x(state.at), width + REACH))}px` } }),
      ),
    ),
  );
}
