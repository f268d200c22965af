// What the server sends. The Java records of the same names say what each member means.

/**
 * @typedef {'created' | 'executes' | 'runs' | 'preempted' | 'yields' | 'blocks' | 'woken' | 'exits' | 'calls'
 *   | 'returns' | 'traps' | 'faults' | 'deadlocks' | 'prints'} Kind
 * @typedef {{at: number, kind: Kind, lane: number, by: number, text: string}} Event
 * @typedef {{pid: number, tid: number, name: string}} Lane
 * @typedef {{at: number, lane: number, kind: 'preemption' | 'read' | 'write', memory: string, place: string}} Mark
 * @typedef {'recording' | 'waiting' | 'ended' | 'full'} Status
 * @typedef {{title: string, opening: number, end: number, status: Status, remark: string, lanes: Lane[],
 *   marks: Mark[], events: Event[], more: boolean}} Timeline
 */

/**
 * @typedef {{name: string, value: string}} Word
 * @typedef {'save' | 'load' | 'hold'} Use
 * @typedef {{name: string, value: string, done: boolean}} Slot
 * @typedef {{type: string, use: Use, lane: number, address: string, slots: Slot[]}} Context
 * @typedef {{use: Use, register: string, slot: string, value: string}} Move
 * @typedef {{address: string, label: string, text: string}} Instruction
 * @typedef {{file: string, function: string, line: number, first: number, lines: string[]}} Excerpt
 * @typedef {{userMode: boolean, justReturned: boolean, pc: string, routine: string,
 *   satp: {value: string, asid: number, pid: number}, cause: string, registers: Word[], floats: Word[], csrs: Word[],
 *   code: Instruction[], contexts: Context[], move?: Move, source?: Excerpt}} Hart
 */

/**
 * @typedef {{lane: number, tid: number, status: string, waitsFor: string, place: string, fields: Word[]}} Task
 * @typedef {{pid: number, name: string, zombie: boolean, fields: Word[], tasks: Task[]}} Pcb
 * @typedef {{running: number, ready: number[], processes: Pcb[], kernelThreads: Task[], cycles: number[][]}} Tasks
 * @typedef {{start: string, end: string, kind: string, name: string, permission: string, lane: number}} Box
 * @typedef {{pid: number, boxes: Box[]}} Space
 * @typedef {{at: number, nanos: number, hart: Hart, tasks: Tasks, user?: Space, kernel: Space}} State
 * @typedef {{level: number, table: string, index: number, entry: string, flags: string, frame: string}} Level
 * @typedef {{remark: string, levels: Level[], physical?: string, bytes: string}} Lookup
 */

/**
 * Where the page gets its figures: a running machine, or a saved file.
 *
 * @typedef {'instruction' | 'line' | 'event' | 'call' | 'switch'} Unit
 * @typedef {object} Backend
 * @property {Unit[]} units the steps that it can take
 * @property {(first: number) => Promise<Timeline>} timeline with the events from number `first` on
 * @property {(at: number, pid: number) => Promise<State>} state at that moment, or the nearest before it
 * @property {(at: number, unit: Unit, direction: number, pid: number) => Promise<State>} step
 * @property {(at: number, pid: number, address: string) => Promise<Lookup>} lookUp
 * @property {(keys: string) => Promise<unknown>} type
 */

export {};
