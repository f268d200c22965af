import { useLayoutEffect, useState } from 'preact/hooks';
import { cycle } from './cycle.js';
import { button, classes, code, div, span, tag } from './html.js';
import { grouped } from './numbers.js';
import { chip, panel, reveal, useSize } from './panel.js';
import { NO_PROCESS } from './player.js';
import { NOBODY } from './run.js';

/** @import {Player} from './player.js' */
/** @import {Pcb, Task, Word} from './types.js' */

/** @typedef {{process?: Pcb, task?: Task}} Row a process's heading, or a thread */

/** In ems. */
const ROW = 1.6;

const MOST_IN_QUEUE = 24;

/**
 * The control blocks and the queues. Only the rows that are in sight exist, since there may be thousands.
 *
 * @param {{player: Player}} props
 */
export function Tasks({ player }) {
  const { run, picked } = player;
  const { tasks, hart } = player.state;
  const [list, { height, em }] = useSize();
  const [scrolled, setScrolled] = useState(0);

  /** @type {Row[]} */
  const rows = [
    ...tasks.processes.flatMap((process) => [{ process }, ...process.tasks.map((task) => ({ process, task }))]),
    ...tasks.kernelThreads.map((task) => ({ task })),
  ];
  const indexOf = (/** @type {number} */ lane) => rows.findIndex(({ task }) => task?.lane === lane);
  const pickedIndex =
    picked.lane === NOBODY ? rows.findIndex(({ process }) => process?.pid === picked.pid) : indexOf(picked.lane);
  const runningIndex = indexOf(hart.contexts.find(({ lane }) => lane !== NOBODY)?.lane ?? tasks.running);
  const shownIndex = pickedIndex >= 0 ? pickedIndex : runningIndex;
  const rowHeight = ROW * em;
  const first = Math.max(0, Math.min(Math.floor(scrolled / rowHeight), rows.length) - 1);
  useLayoutEffect(() => reveal(list.current, shownIndex, rowHeight), [shownIndex, rowHeight]);

  const waitOf = (/** @type {number} */ lane) => rows[indexOf(lane)].task?.waitsFor ?? '';
  return panel(
    'tasks',
    'Threads',
    null,
    div(
      'queue',
      span('quiet', 'Ready queue'),
      tasks.ready.length === 0 && span('quiet empty', 'empty'),
      div(
        'waiting',
        tasks.ready.slice(0, MOST_IN_QUEUE).map((lane) => chip(run, lane)),
      ),
      tasks.ready.length > 3 && span('quiet', grouped(tasks.ready.length)),
    ),
    div(
      { class: 'rows', ref: list, onScroll: () => setScrolled(list.current?.scrollTop ?? 0) },
      div(
        { style: { height: `${rows.length * rowHeight}px`, paddingTop: `${first * rowHeight}px` } },
        rows
          .slice(first, first + Math.ceil(height / rowHeight) + 3)
          .map((each, index) => row(player, each, first + index === pickedIndex)),
      ),
    ),
    tasks.cycles.length > 0 && pickedIndex < 0
      ? cycle(run, tasks.cycles, waitOf)
      : controlBlock(player, rows[Math.max(0, shownIndex)] ?? {}),
  );
}

/**
 * @param {Player} player
 * @param {Row} row
 * @param {boolean} isPicked
 */
function row(player, { process, task }, isPicked) {
  const pid = process?.pid ?? NO_PROCESS;
  const attributes = {
    key: task ? task.lane : `process ${pid}`,
    class: classes('row', task ? `thread ${task.status}` : 'process'),
    style: { height: `${ROW}em` },
    'aria-pressed': isPicked,
    'data-pid': pid,
    'data-tid': task?.tid,
    onClick: () => player.pick(task?.lane ?? NOBODY, pid),
  };
  if (!task) {
    return button(attributes, `Process ${pid}`, span('quiet', process?.name, process?.zombie && ', a zombie'));
  }
  const detail = task.waitsFor ? `${task.status === 'blocked' ? 'for' : 'polls for'} ${task.waitsFor}` : task.place;
  return button(
    { ...attributes, title: `${task.status} ${detail}` },
    chip(player.run, task.lane),
    span('status', task.status === 'blocked' ? 'waits' : task.status),
    span('detail', detail),
  );
}

/**
 * @param {Player} player
 * @param {Row} row
 */
function controlBlock(player, { process, task }) {
  if (task) {
    const place = task.place ? [{ name: 'at', value: task.place }] : [];
    return block('TaskControlBlock', chip(player.run, task.lane), [...task.fields, ...place]);
  }
  return process && block('ProcessControlBlock', `pid ${process.pid}`, process.fields);
}

/**
 * @param {string} type
 * @param {import('preact').ComponentChildren} owner
 * @param {Word[]} fields
 */
function block(type, owner, fields) {
  return div(
    'block',
    tag('h3')('', code('', type), owner),
    tag('dl')(
      '',
      fields.map(({ name, value }) => [tag('dt')('', name), tag('dd')({ title: value }, value)]),
    ),
  );
}
