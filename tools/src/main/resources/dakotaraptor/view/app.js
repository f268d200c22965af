import { h } from 'preact';
import { useEffect, useLayoutEffect, useReducer, useState } from 'preact/hooks';
import { Console } from './console.js';
import { Controls } from './controls.js';
import { Hart } from './hart.js';
import { Help } from './help.js';
import { classes, div, tag } from './html.js';
import { commandFor } from './keys.js';
import { Lookup } from './lookup.js';
import { Layout } from './panel.js';
import { Spaces } from './spaces.js';
import { Story } from './story.js';
import { Tasks } from './tasks.js';
import { Timeline } from './timeline.js';

/** @import {Player} from './player.js' */

const prefersDark = matchMedia('(prefers-color-scheme: dark)');

/** The theme is the system's until the user flips it. */
function useTheme() {
  const [dark, setDark] = useState(prefersDark.matches);
  useEffect(() => prefersDark.addEventListener('change', (event) => setDark(event.matches)), []);
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  return () => setDark((was) => !was);
}

/** @param {{player: Player}} props */
export function App({ player }) {
  const [, redraw] = useReducer((/** @type {number} */ count) => count + 1, 0);
  const [enlarged, enlarge] = useState('');
  const [helping, setHelping] = useState(false);
  const flipTheme = useTheme();
  const help = () => setHelping(true);

  useLayoutEffect(() => {
    player.onChange = () => redraw(undefined);
    const dismiss = () => (player.lookup ? player.set({ lookup: undefined }) : enlarge(''));
    addEventListener('keydown', (event) => {
      const command = commandFor(event, player, { flipTheme, help, dismiss });
      if (command) {
        event.preventDefault();
        command();
      }
    });
  }, [player]);

  return h(
    Layout.Provider,
    { value: { enlarged, enlarge } },
    div(
      { class: 'app', 'data-at': player.state.at, 'data-status': player.run.status, 'aria-busy': player.pending > 0 },
      h(Controls, { player, flipTheme, help }),
      tag('main')(
        classes(enlarged && 'one-panel'),
        h(Timeline, { player }),
        h(Console, { player }),
        h(Story, { player }),
        h(Tasks, { player }),
        h(Spaces, { player }),
        h(Hart, { player }),
        h(Lookup, { player }),
      ),
      helping && h(Help, { close: () => setHelping(false) }),
    ),
  );
}
