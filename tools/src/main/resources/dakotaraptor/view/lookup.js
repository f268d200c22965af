import { useLayoutEffect, useRef } from 'preact/hooks';
import { classes, code, div, iconButton, input, p, span, tag } from './html.js';
import { NO_PROCESS } from './player.js';

/** @import {Player} from './player.js' */
/** @import {Level} from './types.js' */

const [table, tr, th, td] = ['table', 'tr', 'th', 'td'].map(tag);

/** The fields of an Sv39 address: name, lowest bit and width. @type {[string, bigint, number][]} */
const FIELDS = [
  ['VPN[2]', 30n, 9],
  ['VPN[1]', 21n, 9],
  ['VPN[0]', 12n, 9],
  ['offset', 0n, 12],
];

const ROW = 16;

/**
 * One address: its three indices, the walk through the page table, and the bytes. It stays open through steps.
 *
 * @param {{player: Player}} props
 */
export function Lookup({ player }) {
  const { lookup } = player;
  const ref = useRef(/** @type {HTMLElement | null} */ (null));
  useLayoutEffect(() => {
    const opener = document.activeElement;
    ref.current?.focus();
    return () => lookup && opener instanceof HTMLElement && opener.focus();
  }, [lookup === undefined]);
  if (!lookup) {
    return null;
  }
  const { pid, answer } = lookup;
  const address = BigInt(lookup.address);

  /** @param {KeyboardEvent & {currentTarget: HTMLInputElement}} event */
  const onKeyDown = ({ key, currentTarget: box }) => {
    const digits = /^\s*(?:0x)?([\da-f]{1,16})\s*$/i.exec(box.value)?.[1];
    box.setCustomValidity(digits || key !== 'Enter' ? '' : 'An address is at most 16 hexadecimal digits.');
    if (key === 'Escape') {
      ref.current?.focus();
    } else if (key === 'Enter' && box.reportValidity()) {
      void player.lookUp(pid, `0x${digits}`);
    }
  };
  return tag('section')(
    { class: 'panel lookup', ref, tabIndex: -1, 'aria-label': 'Page-table walk' },
    tag('header')(
      '',
      input({ key: lookup.address, defaultValue: lookup.address, 'aria-label': 'Address', onKeyDown }),
      div('extras', pid === NO_PROCESS ? "in the kernel's address space" : `in the address space of process ${pid}`),
      iconButton('close', 'Close', 'Esc', () => player.set({ lookup: undefined })),
    ),
    div(
      'fields',
      FIELDS.map((each) => field(address, each)),
    ),
    answer.levels.length > 0 && walk(answer.levels),
    p(
      'result',
      answer.physical
        ? ['The physical address is ', code('', answer.physical), '. ']
        : !answer.remark && 'It is not mapped: an access would be a page fault.',
      answer.remark && `${answer.remark[0].toUpperCase()}${answer.remark.slice(1)}.`,
    ),
    dump(address, answer.bytes),
  );
}

/**
 * @param {bigint} address
 * @param {typeof FIELDS[number]} field
 */
function field(address, [name, shift, width]) {
  const value = BigInt.asUintN(width, address >> shift);
  return div(
    'field',
    span('quiet', name),
    code('bits', value.toString(2).padStart(width, '0')),
    code('index', shift === 0n ? `0x${value.toString(16)}` : value.toString()),
  );
}

/** @param {Level[]} levels */
function walk(levels) {
  return table(
    'walk',
    tr(
      '',
      ['level', 'table', 'index', 'entry', 'flags', 'points at'].map((name) => th('', name)),
    ),
    levels.map(({ level, table: address, index, entry, flags, frame }) =>
      tr(
        '',
        [level, address, index, entry, flags || 'not valid', flags && frame].map((cell) => td('', cell)),
      ),
    ),
  );
}

/**
 * @param {bigint} address
 * @param {string} digits of the bytes from the start of the address's row
 */
function dump(address, digits) {
  const bytes = digits.match(/../g) ?? [];
  const offset = Number(address % BigInt(ROW));
  const printable = (/** @type {string} */ byte) =>
    byte >= '20' && byte < '7f' ? String.fromCharCode(parseInt(byte, 16)) : '·';
  const rows = [];
  for (let start = 0; start < bytes.length; start += ROW) {
    const row = bytes.slice(start, start + ROW);
    rows.push(
      div(
        '',
        span('quiet', `${(address + BigInt(start - offset)).toString(16).slice(-4).padStart(4, '0')}  `),
        row.map((byte, index) => [span(classes('byte', start + index === offset && 'here'), byte), ' ']),
        span('quiet', ` ${row.map(printable).join('')}`),
      ),
    );
  }
  return div('bytes', rows);
}
