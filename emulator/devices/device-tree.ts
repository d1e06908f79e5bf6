/**
 * The board as a kernel finds it described at `a1`, with QEMU's names for its nodes. The tree is in
 * RAM, so any change to it is a change of behaviour.
 */
import type { Device } from '../bus.ts';
import { TICKS_PER_SECOND } from '../clock.ts';
import { RAM_BASE } from '../view.ts';
import { type Board, RTC_INTERRUPT, UART_INTERRUPT } from './board.ts';
import { PASS, RESET } from './finisher.ts';
import { flatten, type TreeNode } from './flat-tree.ts';

const ISA = 'rv64imafdc_zicsr_zifencei_zihintpause_zba_zbb_zbc_zbs_sstc';
const UART_HERTZ = 3_686_400;
const PLIC_SOURCES = 31;
/** The codes of a hart's interrupts. */
const [MSI, MTI, SEI, MEI] = [3, 7, 9, 11];
const [PCI_PORTS, PCI_MEMORY] = [0x100_0000, 0x200_0000];
const ALIGNMENT = 2 << 20;

function cellCounts(address: number, size: number): TreeNode {
  return { '#address-cells': [address], '#size-cells': [size] };
}

function node(name: string, device: Pick<Device, 'base' | 'length'>, rest: TreeNode): TreeNode {
  // QEMU rounds up the ranges of small devices: the UART's to 256 bytes, the others' to a page.
  const length = Math.max(device.length, name === 'serial' ? 0x100 : 0x1000);
  return { [`${name}@${device.base.toString(16)}`]: { reg: [0, device.base, 0, length], ...rest } };
}

function merge(nodes: readonly TreeNode[]): TreeNode {
  return Object.fromEntries(nodes.flatMap((each) => Object.entries(each)));
}

/** Where QEMU puts the tree: at the start of the last 2 MiB of RAM. */
export function deviceTreeAddress(ramBytes: number, treeBytes: number): number {
  return RAM_BASE + Math.floor((ramBytes - treeBytes) / ALIGNMENT) * ALIGNMENT;
}

export function deviceTree(board: Board, harts: number, ramBytes: number): Uint8Array {
  const ids = Array.from({ length: harts }, (_, id) => id);
  // Nodes refer to each other by number. Each hart has two, for itself and its interrupts.
  const cpuHandle = (id: number): number => 2 * (harts - id) - 1;
  const [plicHandle, finisherHandle] = [2 * harts + 1, 2 * harts + 2];
  const toHarts = (...codes: number[]): TreeNode => ({
    'interrupts-extended': ids.flatMap((id) => codes.flatMap((code) => [cpuHandle(id) + 1, code])),
  });
  const toPlic = (source: number): TreeNode => ({
    interrupts: [source],
    'interrupt-parent': [plicHandle],
  });
  const controller = { '#interrupt-cells': [1], 'interrupt-controller': [] };
  const command = (compatible: string, value: number): TreeNode => ({
    value: [value],
    offset: [0],
    regmap: [finisherHandle],
    compatible,
  });
  const cpu = (id: number): TreeNode => ({
    [`cpu@${id}`]: {
      phandle: [cpuHandle(id)],
      device_type: 'cpu',
      reg: [id],
      status: 'okay',
      compatible: 'riscv',
      'riscv,isa': ISA,
      'mmu-type': 'riscv,sv39',
      'interrupt-controller': {
        ...controller,
        compatible: 'riscv,cpu-intc',
        phandle: [cpuHandle(id) + 1],
      },
    },
  });
  const [ports, memory] = board.pci.windows;

  return flatten({
    ...cellCounts(2, 2),
    compatible: 'riscv-virtio',
    model: 'riscv-virtio,qemu',
    chosen: { 'stdout-path': `/soc/serial@${board.uart.base.toString(16)}` },
    poweroff: command('syscon-poweroff', PASS),
    reboot: command('syscon-reboot', RESET),
    ...node('memory', { base: RAM_BASE, length: ramBytes }, { device_type: 'memory' }),
    cpus: {
      ...cellCounts(1, 0),
      'timebase-frequency': [TICKS_PER_SECOND],
      ...merge(ids.map(cpu)),
      'cpu-map': {
        cluster0: merge(ids.map((id) => ({ [`core${id}`]: { cpu: [cpuHandle(id)] } }))),
      },
    },
    soc: merge([
      { ...cellCounts(2, 2), compatible: 'simple-bus', ranges: [] },
      node('rtc', board.rtc, { ...toPlic(RTC_INTERRUPT), compatible: 'google,goldfish-rtc' }),
      node('serial', board.uart, {
        ...toPlic(UART_INTERRUPT),
        'clock-frequency': [UART_HERTZ],
        compatible: 'ns16550a',
      }),
      node('test', board.finisher, {
        phandle: [finisherHandle],
        compatible: ['sifive,test1', 'sifive,test0', 'syscon'],
      }),
      node('pci', board.pci, {
        ...cellCounts(3, 2),
        ranges: [
          ...[PCI_PORTS, 0, 0, 0, ports.base, 0, ports.length],
          ...[PCI_MEMORY, 0, memory.base, 0, memory.base, 0, memory.length],
        ],
        'dma-coherent': [],
        'bus-range': [0, 0xff],
        device_type: 'pci',
        compatible: 'pci-host-ecam-generic',
      }),
      ...board.virtio
        .map((slot, index) =>
          node('virtio_mmio', slot, { ...toPlic(index + 1), compatible: 'virtio,mmio' }),
        )
        .reverse(),
      node('plic', board.plic, {
        ...controller,
        ...toHarts(MEI, SEI),
        phandle: [plicHandle],
        'riscv,ndev': [PLIC_SOURCES],
        '#address-cells': [0],
        compatible: ['sifive,plic-1.0.0', 'riscv,plic0'],
      }),
      node('clint', board.clint, {
        ...toHarts(MSI, MTI),
        compatible: ['sifive,clint0', 'riscv,clint0'],
      }),
    ]),
  });
}
