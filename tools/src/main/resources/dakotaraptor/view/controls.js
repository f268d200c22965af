import { button, div, iconButton, input, label, span, tag } from './html.js';
import { UNITS } from './keys.js';
import { grouped } from './numbers.js';

/** @import {Player} from './player.js' */

const SPEEDS = [0.5, 1, 3, 10];

/**
 * The bar at the top.
 *
 * @param {{player: Player, flipTheme: () => void, help: () => void}} props
 */
export function Controls({ player, flipTheme, help }) {
  return tag('header')(
    'controls',
    tag('h1')({ title: player.run.title }, span('brand', 'dakota view'), ' ', player.run.title),
    transport(player),
    div(
      { class: 'units', role: 'group', 'aria-label': 'Step by' },
      span('quiet', 'by'),
      player.units.map((unit) => {
        const [key, name] = UNITS[unit];
        const title = `Step by ${name.toLowerCase()} (${key.toUpperCase()})`;
        return button({ title, 'aria-pressed': unit === player.unit, onClick: () => player.set({ unit }) }, name);
      }),
    ),
    clock(player),
    iconButton('theme', 'Light or dark', 'T', flipTheme),
    iconButton('help', 'Help', '?', help),
  );
}

/** @param {Player} player */
function transport(player) {
  const { playing, speed } = player;
  const faster = () => player.set({ speed: SPEEDS[(SPEEDS.indexOf(speed) + 1) % SPEEDS.length] });
  return div(
    { class: 'transport', role: 'group', 'aria-label': 'Move through the run' },
    iconButton('start', 'To the start', 'Home', () => player.goTo(0)),
    playing < 0
      ? iconButton('pause', 'Pause', 'Space', () => player.pause())
      : iconButton('rewind', 'Play backwards', 'Shift+Space', () => player.play(-1)),
    iconButton('back', 'Step back', '←', () => player.step(-1)),
    iconButton('forward', 'Step forward', '→', () => player.step(1)),
    playing > 0
      ? iconButton('pause', 'Pause', 'Space', () => player.pause())
      : iconButton('play', 'Play', 'Space', () => player.play(1)),
    iconButton('end', 'To the end', 'End', () => player.goTo(Infinity)),
    button({ class: 'speed', title: 'Speed of playing', 'aria-label': `Speed ${speed}`, onClick: faster }, `${speed}×`),
  );
}

/**
 * The moment, which can be typed over, and the guest's time.
 *
 * @param {Player} player
 */
function clock(player) {
  const { at, nanos } = player.state;
  /** @param {KeyboardEvent & {currentTarget: HTMLInputElement}} event */
  const onKeyDown = ({ key, currentTarget: field }) => {
    const digits = field.value.replace(/[,\s]/g, '');
    if (key === 'Enter' && /^\d+$/.test(digits)) {
      void player.goTo(Number(digits));
    }
    if (key === 'Enter' || key === 'Escape') {
      field.value = grouped(at);
      field.blur();
    }
  };
  return div(
    'clock',
    label(
      { title: 'How many instructions have run. Type a number to go there.' },
      span('quiet', 'instruction '),
      input({ key: at, defaultValue: grouped(at), inputMode: 'numeric', onKeyDown }),
    ),
    span({ class: 'time', title: "The guest's clock" }, `${(nanos / 1e6).toFixed(3)} ms`),
  );
}
