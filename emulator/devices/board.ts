import type { Device } from '../bus.ts';
import type { Clock } from '../clock.ts';
import { Interrupt } from '../cpu/architecture.ts';
import type { Hart } from '../cpu/hart.ts';
import { Slot } from '../cpu/slots.ts';
import { HookList } from '../hooks.ts';
import type { Ram } from '../memory/ram.ts';
import { type Settings, VIRTIO_SLOTS } from '../options.ts';
import { copyOf } from '../plain-data.ts';
import { absentDevice } from './absent.ts';
import { BootRom } from './boot-rom.ts';
import { Clint } from './clint.ts';
import { Finisher } from './finisher.ts';
import { Pci } from './pci.ts';
import { Plic } from './plic.ts';
import { Rtc } from './rtc.ts';
import { Uart } from './uart.ts';
import { type Disk, VirtioBlock } from './virtio-block.ts';

/** Interrupts 1 to 8 belong to virtio's slots. */
export const UART_INTERRUPT = 10;
export const RTC_INTERRUPT = 11;

/** The fields of `Board` that are devices. Each is put on the bus, and its `state` is saved. */
const DEVICES = ['uart', 'plic', 'clint', 'finisher', 'rtc', 'pci'] as const;

export type BoardState = { [Name in (typeof DEVICES)[number]]: Board[Name]['state'] } & {
  virtio: VirtioBlock['state'][];
};

const ABSENT = [
  absentDevice('fw_cfg', 0x1010_0000, 0x18),
  absentDevice('cfi-flash', 0x2000_0000, 0x400_0000),
];

/** The devices of QEMU's `virt` board, and the wires from them to the harts. */
export class Board {
  readonly clint: Clint;
  readonly plic: Plic;
  readonly uart: Uart;
  readonly virtio: readonly VirtioBlock[];
  readonly finisher: Finisher;
  readonly rtc: Rtc;
  readonly pci: Pci;
  readonly rom = new BootRom();
  /** With an offset into all the drives together. */
  readonly beforeDiskWrite = new HookList<[offset: number, length: number, data: Uint8Array]>();
  readonly devices: readonly Device[];
  /** When a timer or the UART will next need `update`. */
  nextEvent = Infinity;
  private readonly atReset: BoardState;

  constructor(
    settings: Settings,
    ram: Ram,
    private readonly harts: readonly Hart[],
    private readonly clock: Clock,
  ) {
    this.clint = new Clint(harts.length, clock);
    this.plic = new Plic(harts.length);
    this.uart = new Uart(clock, () => this.plic.request(UART_INTERRUPT), settings.onConsole);
    const disks = this.divideDisk(settings);
    this.virtio = Array.from(
      { length: VIRTIO_SLOTS },
      (_, slot) =>
        new VirtioBlock(ram, settings, slot, disks.get(slot), () => this.plic.request(slot + 1)),
    );
    this.finisher = new Finisher(settings.behaviour > 1);
    this.rtc = new Rtc(clock, settings.date, () => this.plic.request(RTC_INTERRUPT));
    this.pci = new Pci(settings.absent.filter(({ bus }) => bus === 'pci'));
    const named = DEVICES.map((name) => this[name]);
    this.devices =
      settings.behaviour === 1
        ? [this.uart, this.plic, this.virtio[0], this.clint, this.finisher]
        : [...named, ...this.virtio, ...this.pci.windows, this.rom, ...ABSENT];
    this.atReset = this.save();
  }

  /** Brings the harts' interrupt lines up to date. Calling it again changes nothing. */
  update(): void {
    const { time } = this.clock;
    const { msip, mtimecmp } = this.clint.state;
    this.nextEvent = Math.min(this.uart.poll(), this.rtc.poll());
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
    const virtio = this.virtio.map(({ state }) => copyOf(state));
    return { ...Object.fromEntries(states), virtio } as BoardState;
  }

  restore(state: BoardState): void {
    for (const name of DEVICES) this[name].state = copyOf(state[name]);
    this.virtio.forEach((slot, index) => (slot.state = copyOf(state.virtio[index])));
    this.update();
  }

  /** The date, and input that has not been read, outlast a reboot. */
  reset(): void {
    const { atReset } = this;
    const { hostOffset, guestOffset } = this.rtc.state;
    const uart = { ...atReset.uart, input: this.uart.state.input };
    this.restore({ ...atReset, uart, rtc: { ...atReset.rtc, hostOffset, guestOffset } });
  }

  /** By slot. */
  private divideDisk({ disk = new Uint8Array(), drives }: Settings): Map<number, Disk> {
    const disks = new Map<number, Disk>();
    let end = 0;
    for (const { slot, length, readOnly = false } of drives) {
      const start = end;
      const beforeWrite: Disk['beforeWrite'] = (offset, data) =>
        this.beforeDiskWrite.call(start + offset, data.length, data);
      disks.set(slot, { bytes: disk.subarray(start, (end += length)), readOnly, beforeWrite });
    }
    return disks;
  }

  /** Whether a timer has expired. If not, it may be the next event. */
  private hasExpired(compare: bigint, time: number): boolean {
    const deadline = Number(compare) + this.clock.resetAt;
    if (deadline > time && deadline < this.nextEvent && deadline <= this.clock.horizon)
      this.nextEvent = deadline;
    return deadline <= time;
  }
}
