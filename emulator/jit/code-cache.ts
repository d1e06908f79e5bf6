import { SUPERVISOR } from '../cpu/architecture.ts';
import { decode, lengthOf, type Instruction } from '../cpu/decode.ts';
import type { Hart } from '../cpu/hart.ts';
import { hexDigits } from '../hex.ts';
import type { Hooks } from '../hooks.ts';
import { marksStart } from '../memory/layout.ts';
import type { Ram } from '../memory/ram.ts';
import { FRAME_BYTES, RAM_BASE } from '../view.ts';
import type { Region } from './address-space.ts';
import type { TlbSpaces } from './address-spaces.ts';
import { discover } from './discover.ts';
import { buildDispatcher } from './dispatcher.ts';
import { emitRegion } from './emit-region.ts';
import { analyseFlow, type Step } from './flow.ts';
import type { Profile } from './profile.ts';
import { type CodePage, type Translation, Translations } from './translations.ts';
import { type Compiled, instantiate, type Report } from './wasm.ts';

/** All programs start at the same addresses, and each version found there must be tried in turn. */
const MAX_VERSIONS = 12;
/** Pages are numbered in 32 bits, which covers Sv39 and all of RAM. */
const ADDRESS_LIMIT = 2 ** 40;

/** For all the machines of this thread. */
const SHARED = new Translations(2048);

const NONE: readonly Region[] = [];

/** Compiles regions, and keeps a bounded number of them: the newest evicts the oldest. */
export class CodeCache {
  readonly dispatch: Compiled;
  readonly statistics = { regionsCompiled: 0, instructionsCompiled: 0, regionsKept: 0 };
  private readonly table: WebAssembly.Table;
  private readonly regions: (Region | undefined)[] = [];
  private readonly byPc = new Map<number, readonly Region[]>();
  private installed = 0;

  constructor(
    private readonly ram: Ram,
    private readonly hooks: Hooks,
    private readonly spaces: TlbSpaces,
    private readonly profile: Profile,
    private readonly capacity: number,
    private readonly report: Report,
    private readonly shares: boolean,
  ) {
    ({ run: this.dispatch, table: this.table } = buildDispatcher(ram.memory, capacity));
  }

  versionsAt(pc: number): readonly Region[] {
    return this.byPc.get(pc) ?? NONE;
  }

  regionAt(index: number): Region | undefined {
    return this.regions[index];
  }

  /** Takes on code that this machine or another has compiled before. */
  reuse(hart: Hart, pc: number): Region | undefined {
    if (!this.shares || this.reportsAccesses(hart)) return undefined;
    const found = SHARED.find(
      pc,
      (each) => each.ramBytes === this.ram.size && this.spaces.canRun(hart, each),
    );
    if (!found) return undefined;
    for (const step of found.instructions) this.profile.noteRun(step.pc, step.instruction);
    return this.install(found);
  }

  /** Compiles from the hart's next instruction, if that can be compiled. */
  compile(hart: Hart, pc: number): Region | undefined {
    const { privilege } = hart;
    const { profile, statistics } = this;
    const entry = discover(pc, {
      privilege,
      fetch: (at) => this.fetch(hart, at),
      hasRun: (at, instruction) => profile.hasRun(at, instruction),
    });
    if (!entry) return undefined;
    const steps = analyseFlow(entry);
    const isReported = ({ pc: at, instruction: { meaning, rs1 } }: Step): boolean =>
      privilege === SUPERVISOR && 'size' in meaning && this.hooks.reportsAccess(at ^ RAM_BASE, rs1);
    const needsCare = (at: number): boolean => profile.needsCare(at);
    const code = emitRegion(steps, marksStart(this.ram.size), needsCare, isReported);
    const report = this.reportsAccesses(hart);
    const translation = {
      pc,
      privilege,
      ramBytes: this.ram.size,
      module: code.compile(`region_${hexDigits(pc)}`, { report }),
      instructions: steps.map((step) => ({ pc: step.pc, instruction: step.instruction })),
      pages: pagesOf(steps),
      careful: new Set(steps.filter((step) => step.group?.careful).map((step) => step.pc)),
    };
    if (this.shares && !report) SHARED.add(translation);
    statistics.regionsCompiled++;
    statistics.instructionsCompiled += steps.length;
    return this.install(translation);
  }

  discardKernelCode(): void {
    for (const region of this.regions)
      if (region?.translation.privilege === SUPERVISOR) this.discard(region);
  }

  /** Discards a region so that a better one is compiled in its place. */
  reject(region: Region): void {
    SHARED.delete(region.translation);
    this.discard(region);
  }

  private reportsAccesses({ privilege }: Hart): boolean {
    return privilege === SUPERVISOR && this.hooks.access !== undefined;
  }

  private install(translation: Translation): Region {
    const { pc, module, instructions } = translation;
    for (const step of instructions) this.profile.noteCompiled(step.pc, step.instruction);
    const index = this.installed++ % this.capacity;
    this.discard(this.regions[index]);
    this.discard(this.versionsAt(pc).at(MAX_VERSIONS - 1));
    const region = (this.regions[index] = { pc, index, translation });
    this.byPc.set(pc, [region, ...this.versionsAt(pc)]);
    this.table.set(index, instantiate(module, this.ram.memory, this.report).run);
    this.statistics.regionsKept++;
    return region;
  }

  private discard(region: Region | undefined): void {
    if (!region) return;
    this.spaces.unbindEverywhere(region);
    const others = this.versionsAt(region.pc).filter((other) => other !== region);
    if (others.length > 0) this.byPc.set(region.pc, others);
    else this.byPc.delete(region.pc);
    this.regions[region.index] = undefined;
    this.table.set(region.index, null);
    this.statistics.regionsKept--;
  }

  private fetch(hart: Hart, pc: number): Instruction | undefined {
    const low = this.fetchHalf(hart, pc);
    const high = low >= 0 && lengthOf(low) === 4 ? this.fetchHalf(hart, pc + 2) : 0;
    return low < 0 || high < 0 ? undefined : decode(low | (high << 16));
  }

  /** Returns -1 where a fetch would fault, set an A bit or call a hook. */
  private fetchHalf(hart: Hart, address: number): number {
    const frame =
      Math.abs(address) < ADDRESS_LIMIT
        ? this.spaces.codeFrame(hart, Math.floor(address / FRAME_BYTES))
        : -1;
    const offset = frame * FRAME_BYTES + (address & (FRAME_BYTES - 1));
    return frame < 0 || this.hooks.executeHooksAt(offset) ? -1 : this.ram.halves[offset >> 1];
  }
}

function pagesOf(steps: readonly Step[]): CodePage[] {
  const pages = new Map<number, Map<number, number>>();
  for (const { pc, instruction } of steps) {
    for (let byte = 0; byte < instruction.length; byte += 2) {
      const vpn = Math.floor((pc + byte) / FRAME_BYTES) | 0;
      const halves = pages.get(vpn) ?? new Map<number, number>();
      pages.set(vpn, halves.set((pc + byte) & (FRAME_BYTES - 1), instruction.word >>> (8 * byte)));
    }
  }
  return Array.from(pages, ([vpn, halves]) => ({
    vpn,
    offsets: new Uint16Array([...halves.keys()]),
    halves: new Uint16Array([...halves.values()]),
  }));
}
