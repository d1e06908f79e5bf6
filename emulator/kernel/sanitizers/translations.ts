import { Pte } from '../../cpu/architecture.ts';
import { codeOf } from '../../inspect/code-scan.ts';
import { CSR } from '../../inspect/csr-numbers.ts';
import { SHF_EXECINSTR } from '../../inspect/elf.ts';
import { addressOf, entrySpan, LEAF_BITS, NO_FRAME, pageOf } from '../../inspect/guest-memory.ts';
import { listTables, mappedFrame, type Table } from '../../inspect/page-tables.ts';
import { FRAME_BYTES, type HartView, type Store, type Unhook } from '../../view.ts';
import type { KernelState } from '../kernel-state.ts';
import type { Moment } from '../past.ts';

export type Change = Moment & { readonly pc: number };

/** What a hart's TLB may still hold, as it has run no `sfence.vma` since. */
interface Unfenced {
  /** The mappings that it has replaced in the kernel's page table, by page. */
  readonly pages: Map<number, Change & { readonly mapping: number }>;
  /** The page tables that it has switched away from. */
  readonly roots: Map<number, Change>;
}

/** So soon after a write of `satp`, a fence comes before any access. */
const FENCE_WITHIN = 3;

/**
 * Follows what a real TLB could hold. The lab's machine has none, so the kernel runs on as if it had
 * fenced. A change to a program's page table needs no watching: the trampoline fences on the way out.
 */
export class Translations {
  /** Whether any hart may hold a stale translation. Until then, accesses need no check. */
  isStale = false;
  private readonly unfenced: Unfenced[];
  private readonly unhooks: Unhook[] = [];
  private readonly tables = new Set<number>();
  private fences: number[];

  constructor(private readonly kernel: KernelState) {
    const { elf, machine } = kernel;
    this.unfenced = machine.harts.map(() => ({ pages: new Map(), roots: new Map() }));
    const code = elf.sections
      .filter(({ flags }) => flags & SHF_EXECINSTR)
      .flatMap((each) => codeOf(elf, each));
    this.fences = code
      .filter(([, { meaning }]) => meaning.kind === 'sfence')
      .map(([address]) => address);
    for (const [index, [address, { name, imm }]] of code.entries()) {
      const next = code.slice(index + 1, index + 1 + FENCE_WITHIN);
      if (
        name === 'csrrw' &&
        imm === CSR.satp &&
        !next.some(([, each]) => each.meaning.kind === 'sfence')
      )
        this.unhooks.push(kernel.onCode(address, (hart) => this.onSwitch(hart)));
    }
  }

  /** Call once the kernel's page table is made. */
  watchKernelTable(): void {
    const { memory, kernelRoot } = this.kernel;
    if (kernelRoot === NO_FRAME) return;
    for (const table of listTables(memory, kernelRoot).tables)
      if (!table.superpage) this.watch(table);
  }

  stop(): void {
    for (const unhook of this.unhooks.splice(0)) unhook();
  }

  /** The change after which the hart may still have another translation for an address. */
  changeOf(hart: HartView, address: number): Change | undefined {
    const { memory } = this.kernel;
    const { pages, roots } = this.unfenced[hart.id];
    const now = mappedFrame(memory.mapping(this.kernel.rootOn(hart), address));
    const differs = (old: number): boolean => ![NO_FRAME, now].includes(mappedFrame(old));
    const page = pages.get(pageOf(address));
    const change =
      page && differs(page.mapping)
        ? page
        : [...roots].find(([root]) => differs(memory.mapping(root, address)))?.[1];
    if (change) this.onFence(hart);
    return change;
  }

  private watch(table: Pick<Table, 'frame' | 'level' | 'virtualAddress'>): void {
    if (this.tables.has(table.frame)) return;
    this.tables.add(table.frame);
    const { machine, memory } = this.kernel;
    const hook = (hart: HartView, { address, value }: Store): void => {
      const page =
        table.virtualAddress + Math.floor((address % FRAME_BYTES) / 8) * entrySpan(table.level);
      const frame = memory.frameOf(Number(value >> 10n) * FRAME_BYTES);
      if (
        table.level > 0 &&
        (Number(value & 0xfn) & (Pte.V | LEAF_BITS)) === Pte.V &&
        frame !== NO_FRAME
      )
        return this.watch({ frame, level: table.level - 1, virtualAddress: page });
      const mapping = memory.mapping(this.kernel.kernelRoot, page);
      const { pages } = this.unfenced[hart.id];
      if (mapping !== 0 && !pages.has(page)) pages.set(page, { ...this.noteChange(hart), mapping });
    };
    this.unhooks.push(machine.onStore(addressOf(table.frame), FRAME_BYTES, hook));
  }

  private onSwitch(hart: HartView): void {
    const root = this.kernel.rootOn(hart);
    if (root !== NO_FRAME) this.unfenced[hart.id].roots.set(root, this.noteChange(hart));
  }

  /** Fences are hot, so they get their hooks only in a kernel that is seen to need them. */
  private noteChange(hart: HartView): Change {
    for (const address of this.fences.splice(0))
      this.unhooks.push(this.kernel.onCode(address, (each) => this.onFence(each)));
    this.isStale = true;
    const { memory, machine } = this.kernel;
    const pc = memory.translate(this.kernel.rootOn(hart), Number(hart.pc)) ?? 0;
    return { at: machine.instructions, hart: hart.id, pc };
  }

  private onFence({ id }: HartView): void {
    if (!this.isStale) return;
    this.unfenced[id].pages.clear();
    this.unfenced[id].roots.clear();
    this.isStale = this.unfenced.some(({ pages, roots }) => pages.size + roots.size > 0);
  }
}
