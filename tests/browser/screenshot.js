// `node screenshot.js FILE.png`: the README's picture, in the middle of a context switch of `threads`.
import { launch, serve, Viewer } from './driver.js';

const [browser, server] = await Promise.all([launch(), serve(['threads'])]);
try {
  const viewer = await (await Viewer.blank(browser, { colorScheme: 'light' })).open(server.address);
  await viewer.recorded();
  await viewer.press('s');
  await viewer.press('ArrowRight', 3);
  await viewer.press('i');
  await viewer.press('ArrowRight', 8);
  await viewer.page.screenshot({ path: process.argv[2], animations: 'disabled' });
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
