import { countUpTo, grouped } from './numbers.js';

/** @import {Run} from './run.js' */

/**
 * @typedef {object} Geometry all in pixels
 * @property {d3.ScaleLinear<number, number>} x from moments
 * @property {number} width
 * @property {number} height
 * @property {number} em
 * @property {number} axis the height of the scale at the top
 * @property {number} rowHeight
 * @property {number} scrolled
 */

/** In pixels. Arrows that would be closer than this are left out until the user zooms in. */
const ARROW_SPACING = 7;

/** One painting of the timeline. It is a canvas, since a run may have far more events than a page can have elements. */
export class Chart {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Run} run
   * @param {Geometry} geometry
   */
  constructor(canvas, run, geometry) {
    canvas.width = geometry.width * devicePixelRatio;
    canvas.height = geometry.height * devicePixelRatio;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.style = getComputedStyle(canvas);
    this.run = run;
    this.geometry = geometry;
    this.from = geometry.x.domain()[0];
    this.to = geometry.x.domain()[1];
  }

  /** @param {number[]} lanes those that are in view */
  draw(lanes) {
    const { pen } = this;
    const { axis, width, height, em } = this.geometry;
    pen.font = `${0.86 * em}px ${this.style.fontFamily}`;
    pen.textBaseline = 'middle';
    this.#scale();
    pen.beginPath();
    pen.rect(0, axis, width, height);
    pen.clip();
    for (const lane of lanes) {
      this.#spans(lane);
      this.#calls(lane);
    }
    this.#wakes();
    this.#marks();
  }

  /** @param {string} name */
  #use(name) {
    this.pen.fillStyle = this.pen.strokeStyle = this.style.getPropertyValue(`--${name}`);
  }

  /** @param {number} lane */
  #middle(lane) {
    const { axis, rowHeight, scrolled } = this.geometry;
    return Math.round(axis + (this.run.rowOf[lane] + 0.5) * rowHeight - scrolled);
  }

  /** Half the height of a running thread's bar. */
  #half() {
    return Math.round(this.geometry.rowHeight * 0.36);
  }

  /**
   * @template {{at: number}} T
   * @param {T[]} things
   */
  #inView(things) {
    return things.slice(Math.max(0, countUpTo(things, this.from) - 1), countUpTo(things, this.to) + 1);
  }

  #scale() {
    const { x, width, height, axis, em } = this.geometry;
    for (const moment of x.ticks(width / (9 * em))) {
      const left = Math.round(x(moment));
      this.#use('rule');
      this.pen.fillRect(left, 2, 1, height);
      this.#use('quiet');
      const text = moment === 0 ? '0 instructions' : grouped(moment);
      if (left + 4 + this.pen.measureText(text).width < width) {
        this.pen.fillText(text, left + 4, axis / 2);
      }
    }
  }

  /**
   * Running is a bar, ready a line and blocked a row of dots, so that they differ in more than colour.
   *
   * @param {number} lane
   */
  #spans(lane) {
    const { pen, run } = this;
    const { x, width } = this.geometry;
    const middle = this.#middle(lane);
    const half = this.#half();
    const spans = this.#inView(run.tracks[lane].spans);
    const painted = { running: -1, ready: -1, blocked: -1, exited: -1 };
    this.#use(`c${run.colourOf(lane)}`);
    spans.forEach(({ at, status }, index) => {
      const left = Math.max(-2, Math.round(x(at)));
      const right = Math.min(width, Math.max(left + 1, Math.round(x(spans[index + 1]?.at ?? run.end))));
      if (right <= painted[status]) {
        return;
      }
      painted[status] = right;
      if (status === 'running') {
        pen.fillRect(left, middle - half, right - left, 2 * half);
      } else if (status === 'ready') {
        pen.fillRect(left, middle - 1.5, right - left, 3);
      } else if (status === 'blocked') {
        for (let dot = Math.ceil(left / 6) * 6; dot < right; dot += 6) {
          pen.fillRect(dot, middle - 1, 2, 2);
        }
      }
    });
  }

  /**
   * A notch in the bar for each call, and its name where that fits.
   *
   * @param {number} lane
   */
  #calls(lane) {
    const { pen, run } = this;
    const { x } = this.geometry;
    const middle = this.#middle(lane);
    const half = this.#half();
    const { calls, spans } = run.tracks[lane];
    const shown = this.#inView(calls);
    let painted = -Infinity;
    this.#use('paper');
    shown.forEach((call, index) => {
      const left = Math.round(x(call.at));
      if (left - painted < 3) {
        return;
      }
      painted = left;
      const until = Math.min(shown[index + 1]?.at ?? run.end, spans[countUpTo(spans, call.at)]?.at ?? run.end);
      const name = call.text.split('(')[0];
      const room = x(until) - left - 7;
      const fits = room > 0 && pen.measureText(name).width < room;
      pen.fillRect(left, middle - half, 1, fits ? 2 * half : half);
      if (fits) {
        pen.fillText(name, left + 4, middle + 0.5);
      }
    });
  }

  #wakes() {
    const { pen } = this;
    let painted = -Infinity;
    this.#use('ink');
    for (const { at, by, lane } of this.#inView(this.run.wakes)) {
      const left = Math.round(this.geometry.x(at));
      const [start, end] = [this.#middle(by), this.#middle(lane)];
      const isInSight = Math.max(start, end) > 0 && Math.min(start, end) < this.geometry.height;
      if (isInSight && left - painted >= ARROW_SPACING) {
        painted = left;
        const down = Math.sign(end - start);
        pen.fillRect(left, start, 1, end - start - 3 * down);
        pen.beginPath();
        pen.moveTo(left + 0.5, end - down);
        pen.lineTo(left - 3, end - 7 * down);
        pen.lineTo(left + 4, end - 7 * down);
        pen.fill();
      }
    }
  }

  /** A line through all lanes at a preemption, and a lettered diamond at each access that it brings into conflict. */
  #marks() {
    const { pen } = this;
    const { x, height, em } = this.geometry;
    pen.textAlign = 'center';
    pen.font = `bold ${0.75 * em}px ${this.style.fontFamily}`;
    const marks = this.#inView(this.run.marks);
    this.#use('alarm');
    marks.filter(({ kind }) => kind === 'preemption').forEach(({ at }) => pen.fillRect(x(at), 0, 1, height));
    for (const { at, kind, lane } of marks.filter((mark) => mark.kind !== 'preemption')) {
      const [left, middle, size] = [x(at), this.#middle(lane), 0.72 * em];
      const diamond = new Path2D(`M${left} ${middle - size}l${size} ${size} ${-size} ${size} ${-size} ${-size}z`);
      this.#use('alarm');
      pen.fill(diamond);
      this.#use('paper');
      pen.stroke(diamond);
      pen.fillText(kind === 'read' ? 'R' : 'W', left, middle + 0.5);
    }
  }
}
