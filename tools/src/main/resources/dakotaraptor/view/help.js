import { useLayoutEffect, useRef } from 'preact/hooks';
import { iconButton, p, tag } from './html.js';

const KEYS = [
  ['← →', 'Step back or forward'],
  ['Shift+← →', 'The smallest step, whichever is chosen'],
  ['I L C S', 'Step by instruction, line, system call or switch'],
  ['Space or P', 'Play or pause; with Shift, backwards'],
  ['Home End', 'To the start or the end'],
  ['+ − 0', 'Zoom the timeline in, out, or to the whole run'],
  ['T', 'Light or dark'],
  ['Esc', 'Leave the console, close an address, shrink a panel'],
];

/** @param {{close: () => void}} props */
export function Help({ close }) {
  const ref = useRef(/** @type {HTMLDialogElement | null} */ (null));
  useLayoutEffect(() => ref.current?.showModal(), []);
  return tag('dialog')(
    { ref, onClose: close, 'aria-label': 'Help' },
    tag('header')(
      '',
      tag('h2')('', 'To watch a context switch'),
      iconButton('close', 'Close', 'Esc', () => ref.current?.close()),
    ),
    p(
      '',
      'Step by Switch until a thread gives up the hart. Then step by Instruction, or play, to see each register go ' +
        'into its slot. Inside the kernel, a step by Line goes one routine at a time.',
    ),
    p('', 'Click the timeline to go there, a thread for its control block, and any address for its page-table walk.'),
    tag('dl')(
      '',
      KEYS.map(([keys, meaning]) => [tag('dt')('', keys), tag('dd')('', meaning)]),
    ),
  );
}
