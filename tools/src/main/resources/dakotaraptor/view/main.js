// Starts the page, from the recording inside it if it was saved, and otherwise from the server.
import { h, render } from 'preact';
import { App } from './app.js';
import { p } from './html.js';
import { live } from './live.js';
import { Player } from './player.js';
import { saved } from './saved.js';

/** The moment in an address that ends in `#at=1234`. */
function linkedMoment() {
  const match = /^#at=(\d{1,15})$/.exec(location.hash);
  return match ? Number(match[1]) : undefined;
}

const root = document.body.appendChild(document.createElement('div'));
try {
  const recording = document.getElementById('recording')?.textContent;
  const player = await Player.open(recording ? await saved(recording) : live, linkedMoment());
  document.title = `${player.run.title} · dakota view`;
  addEventListener('hashchange', () => player.goTo(linkedMoment() ?? player.state.at));
  render(h(App, { player }), root);
} catch (error) {
  render(p({ class: 'failure', role: 'alert' }, error instanceof Error ? error.message : String(error)), root);
}
