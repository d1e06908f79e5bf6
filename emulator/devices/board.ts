import type { Device } from '../bus.ts';
import type { Clock } from '../clock.ts';
import { Interrupt } from '../cpu/architecture.ts';
import type { Hart } from '../cpu/hart.ts';
import { Slot } from '../cpu/slots.ts';
import type { Ram } from '../memory/ram.ts';
import type { Settings } from '../options.ts';
import { copyOf } from '../plain-data.ts';
import { Clint } from './clint.ts';
import { Finisher } from './finisher.ts';
import { Plic } from './plic.ts';
import { Uart } from './uart.ts';
import { VirtioBlock } from './virtio-block.ts';

const DISK_INTERRUPT = 1;
const UART_INTERRUPT = 10;

/** The fields of `Board` that are devices. Each is put on the bus, and its `state` is saved. */
const DEVICES = ['uart', 'plic', 'disk', 'clint', 'finisher'] as const;

export type BoardState = { [Name in (typeof DEVICES)[number]]: Board[Name]['state'] };

/** The devices of QEMU's `virt` board, and the wires from them to the harts. */
export class Board {
  readonly clint: Clint;
  readonly plic: Plic;
  readonly uart: Uart;
  readonly disk: VirtioBlock;
  readonly finisher = new Finisher();
  readonly devices: readonly Device[];
  /** When a timer or the UART will next need `update`. */
  nextEvent = Infinity;

  constructor(
    settings: Settings,
    ram: Ram,
    private readonly harts: readonly Hart[],
    private readonly clock: Clock,
  ) {
    this.clint = new Clint(harts.length, clock);
    this.plic = new Plic(harts.length);
    this.uart = new Uart(clock, () => this.plic.request(UART_INTERRUPT), settings.onConsole);
    this.disk = new VirtioBlock(ram, settings.virtio, settings.disk, () =>
      this.plic.request(DISK_INTERRUPT),
    );
    this.devices = DEVICES.map((name) => this[name]);
  }

  /** Brings the harts' interrupt lines up to date. Calling it again changes nothing. */
  update(): void {
    const { time } = this.clock;
    const { msip, mtimecmp } = this.clint.state;
    this.nextEvent = this.uart.poll();
    for (const hart of this.harts) {
      let lines = msip[hart.id] ? Interrupt.MSI : 0;
      if (this.hasExpired(mtimecmp[hart.id], time)) lines |= Interrupt.MTI;
      if (hart.hasSupervisorTimer && this.hasExpired(hart.slots[Slot.stimecmp], time))
        lines |= Interrupt.STI;
      if (this.plic.best(2 * hart.id) !== 0) lines |= Interrupt.MEI;
      if (this.plic.best(2 * hart.id + 1) !== 0) lines |= Interrupt.SEI;
      hart.setLow(Slot.lines, lines);
    }
  }

  save(): BoardState {
    const states = DEVICES.map((name) => [name, copyOf(this[name].state)]);
    return Object.fromEntries(states) as BoardState;
  }

  restore(state: BoardState): void {
    for (const name of DEVICES) this[name].state = copyOf(state[name]);
    this.update();
  }

  /** Whether a timer has expired. If not, it may be the next event. */
  private hasExpired(compare: bigint, time: number): boolean {
    const deadline = Number(compare);
    if (deadline > time && deadline < this.nextEvent && deadline <= this.clock.horizon)
      this.nextEvent = deadline;
    return deadline <= time;
  }
}
