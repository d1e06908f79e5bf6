const numbers = new Intl.NumberFormat('en');

export function formatCount(count: number): string {
  return numbers.format(count);
}

/** For the English catalogues: "1 frame", "21,845 frames". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

export function formatHex(value: number): string {
  return `0x${value.toString(16)}`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 2 ** 20) return `${formatCount(Math.round(bytes / 2 ** 10))} KiB`;
  return `${formatCount(Math.round((bytes / 2 ** 20) * 10) / 10)} MiB`;
}
