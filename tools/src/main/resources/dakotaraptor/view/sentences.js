// One or two sentences on what the hart is about to do, and why.
import { code } from './html.js';
import { latest } from './numbers.js';
import { chip } from './panel.js';
import { NOBODY } from './run.js';

/** @import {ComponentChildren} from 'preact' */
/** @import {Run} from './run.js' */
/** @import {Trip} from './trip.js' */
/** @import {Event, Mark, State} from './types.js' */

/**
 * A template in whose own words `{braces}` stand for code. The values, which may be the guest's, are never looked into.
 *
 * @param {TemplateStringsArray} words
 * @param {ComponentChildren[]} values
 * @returns {ComponentChildren}
 */
function say(words, ...values) {
  return words.map((text, index) => [
    text.split(/[{}]/).map((part, number) => (number % 2 === 1 ? code('', part) : part)),
    values[index],
  ]);
}

const mono = (/** @type {string} */ text) => code('', text);

/**
 * @param {Run} run
 * @param {State} state
 * @param {Trip} trip
 */
export function sentence(run, state, trip) {
  return new Narrator(run, state, trip).tell();
}

class Narrator {
  /**
   * @param {Run} run
   * @param {State} state
   * @param {Trip} trip
   */
  constructor(run, state, trip) {
    this.run = run;
    this.state = state;
    this.trip = trip;
    this.from = chip(run, trip.from);
    this.to = chip(run, trip.to);
    const { hart } = state;
    this.move = hart.move;
    this.instruction = hart.code.find(({ address }) => address === hart.pc)?.text.replace(/\s+/g, ' ') ?? '';
    this.isFirst = hart.code.some(({ address, label }) => address === hart.pc && label !== '');
  }

  /** @returns {ComponentChildren} */
  tell() {
    const { run, state } = this;
    const mark = run.marks.find(({ at }) => at === state.at);
    if (state.at >= run.end && run.status !== 'recording') {
      return run.status === 'waiting' ? 'The machine waits for input. Click the console and type.' : run.remark;
    }
    return mark ? this.marked(mark) : this[this.trip.station]();
  }

  /** @param {Mark} mark */
  marked({ kind, lane, memory, place }) {
    const who = chip(this.run, lane);
    if (kind === 'preemption') {
      const contested = this.run.marks.some((mark) => mark.kind !== 'preemption');
      return say`The failing schedule preempts ${who} here, at ${mono(place)}. ${
        contested
          ? 'The diamonds on the timeline are the accesses that this brings into conflict: click one.'
          : 'Step by Switch to see what the others do meanwhile.'
      }`;
    }
    return say`${who} is about to ${kind} ${mono(memory)} at ${mono(place)}. Another thread uses the same memory across the preemption, and at least one of them writes.`;
  }

  user() {
    const { run, state, from } = this;
    const call = latest(run.calls, state.at);
    if (call?.at === state.at) {
      return say`${from} asks the kernel for ${mono(call.text)}. Its {ecall} traps: the hart goes into supervisor mode and jumps to {__alltraps}.`;
    }
    return say`${from} runs ${mono(state.hart.routine || state.hart.pc)} in user mode. The hart and its registers are this thread's until it makes a system call or the timer interrupts it.`;
  }

  entry() {
    const { from, move, instruction } = this;
    if (this.isFirst) {
      return say`${from} has trapped (${this.state.hart.cause}), and every register still holds a value of its own. First {sp} is swapped with {sscratch}, which points at the thread's {TrapContext}.`;
    }
    if (move?.use === 'load') {
      return say`All of ${from}'s registers are safe. Now ${mono(move.register)} gets ${mono(move.slot)} from the {TrapContext}: ${KERNEL_SLOTS[move.slot] ?? 'a word that the kernel left there'}.`;
    }
    if (move?.slot === 'sepc') {
      return say`{sepc} is where ${from} was when it trapped. It goes into the {TrapContext} by way of {t0}, so that the thread can go on from there.`;
    }
    if (move) {
      return say`${mono(move.slot)} goes into its slot of ${from}'s {TrapContext}. The kernel is about to use the registers, and the thread must get every one of them back unchanged.`;
    }
    if (instruction.startsWith('csrw satp')) {
      return say`{satp} changes to the kernel's page table. The next instruction can still be fetched, because the trampoline lies at the same address in both spaces.`;
    }
    if (instruction.startsWith('jr')) {
      return say`The hart is in the kernel's address space and on ${from}'s kernel stack, and jumps to {trap_handler}.`;
    }
    return say`The rest of ${from}'s state is in control registers: its {sp} in {sscratch}, its pc in {sepc} and its status in {sstatus}. Each is read into {t0} and saved from there.`;
  }

  handler() {
    const { run, state, from } = this;
    const call = state.hart.cause === 'system call' && latest(run.calls, state.at);
    return say`{trap_handler} serves ${call ? mono(call.text) : `the ${state.hart.cause}`} for ${from}. ${this.outcome()}`;
  }

  /** What the gate that comes next will do. */
  outcome() {
    const { doings, switches, leaving, station } = this.trip;
    const other = doings.find(({ kind }) => kind === 'created' || kind === 'woken');
    const result = doings.find(({ kind }) => kind === 'returns');
    const fault = doings.find(({ kind }) => kind === 'faults');
    const leaves = station === 'handler' && switches && leaving;
    return [
      other && say`It ${other.kind === 'created' ? 'creates' : 'wakes'} ${chip(this.run, other.lane)}. `,
      result && say`The call returns ${mono(result.text)}. `,
      fault && `The process dies of ${fault.text}. `,
      leaves ? this.reason(leaving) : station === 'handler' && doings.length > 0 && 'The thread keeps the hart.',
    ];
  }

  /** @param {Event} leaving */
  reason({ kind, text }) {
    const { from } = this;
    switch (kind) {
      case 'blocks':
        return say`${from} has to wait for ${text}, so it is blocked.`;
      case 'yields':
        return say`${from} yields, and goes back into the ready queue.`;
      case 'exits':
        return say`${from} exits with code ${text}.`;
      default:
        return say`${from}'s turn is over, so it goes back into the ready queue.`;
    }
  }

  out() {
    const { from, move, trip } = this;
    if (this.isFirst && trip.leaving) {
      return say`${this.reason(trip.leaving)} {__switch} saves its kernel registers in its {TaskContext}, then loads those of the idle flow, which chooses who runs next.`;
    }
    if (move?.use === 'save') {
      return this.saving(from);
    }
    return move
      ? this.loading(say`the idle flow`)
      : say`{ret} jumps to the {ra} that has just been loaded. ${from} called {__switch}, but it returns into the idle flow.`;
  }

  in() {
    const { to, move } = this;
    if (this.isFirst) {
      return say`The scheduler has taken ${to} from the ready queue. {__switch} saves the idle flow's registers in its {TaskContext}, then loads those of ${to}.`;
    }
    if (move?.use === 'save') {
      return this.saving(say`the idle flow`);
    }
    return move
      ? this.loading(to)
      : say`{ret} jumps to the {ra} that has just been loaded. The idle flow called {__switch}, but it returns into ${to}.`;
  }

  /** @param {ComponentChildren} owner */
  saving(owner) {
    return say`${mono(this.move?.register ?? '')} goes into the {TaskContext} of ${owner}. To its caller {__switch} is an ordinary function, so it keeps only what a function must: {ra}, {sp} and {s0} to {s11}.`;
  }

  /** @param {ComponentChildren} owner */
  loading(owner) {
    const register = this.move?.register ?? '';
    if (register === 'sp') {
      return say`{sp} is loaded from the {TaskContext} of ${owner}. This is the switch itself: from here on the hart is on another kernel stack.`;
    }
    if (register === 'ra') {
      return say`{ra} is loaded from the {TaskContext} of ${owner}. It says where that flow goes on when {__switch} returns.`;
    }
    return say`${mono(register)} is loaded from the {TaskContext} of ${owner}, and so gets back the value that it had when that flow last ran.`;
  }

  idle() {
    const { routine } = this.state.hart;
    if (routine === '_start' || routine === 'kernel_main') {
      return say`The kernel boots: it turns paging on, makes the first process, and then becomes the idle flow.`;
    }
    if (routine !== 'run_tasks') {
      return say`No thread can get anywhere, so the idle flow waits for an interrupt. The guest's clock jumps ahead to it.`;
    }
    return this.trip.doings.some(({ kind }) => kind === 'runs')
      ? say`No thread has the hart. The idle flow, in {run_tasks}, asks the scheduler for the next ready thread, which is ${this.to}.`
      : say`No thread has the hart, and {run_tasks} finds none that can get anywhere.`;
  }

  resume() {
    const { run, state, to, trip } = this;
    if (trip.to === NOBODY || run.isKernels(trip.to)) {
      return say`${to} is a thread of the kernel's own. It runs in supervisor mode, and has no user stack and no {TrapContext}.`;
    }
    if (state.hart.routine === 'resume_syscall') {
      const call = latest(run.tracks[trip.to].calls, state.at);
      return say`${to} is back on its kernel stack, inside the ${mono(call?.text ?? 'call')} in which it gave up the hart. ${this.outcome()}`;
    }
    return say`${to} is on its kernel stack. {trap_return} hands {__restore} the address of the thread's {TrapContext} and the page table of its process.`;
  }

  restore() {
    const { to, move, instruction } = this;
    if (instruction.startsWith('csrw satp')) {
      return say`The way back to user mode. First {satp} changes to the page table of ${to}'s process, in which its {TrapContext} is mapped.`;
    }
    if (move?.slot === 'sepc') {
      return say`{sepc} is loaded from ${to}'s {TrapContext}, by way of {t0}. It is where the thread will go on.`;
    }
    if (move) {
      return say`${mono(move.slot)} is loaded from its slot of ${to}'s {TrapContext}. One by one, the registers become the thread's own again.`;
    }
    return instruction === 'sret'
      ? say`Every register is ${to}'s again. {sret} drops to user mode and jumps to {sepc}.`
      : say`{__restore} sets up the control registers for ${to}: {sscratch} for its next trap, and {sepc} and {sstatus} for the {sret} to come.`;
  }

  back() {
    return say`${this.to} is in user mode, in ${mono(this.state.hart.routine || this.state.hart.pc)}, with the registers that its {TrapContext} held. It cannot see what the hart did meanwhile.`;
  }
}

/** @type {Record<string, string>} */
const KERNEL_SLOTS = {
  kernel_satp: "the kernel's page table",
  kernel_sp: "the top of this thread's kernel stack",
  trap_handler: 'where to go next',
};
