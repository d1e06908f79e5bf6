/** Where Homebrew, MacPorts and Podman's installer put programs. */
const MAC_FOLDERS = ['/opt/homebrew/bin', '/usr/local/bin', '/opt/local/bin', '/opt/podman/bin'];

/** An app started from the Finder is not given the shell's PATH, so it would find no GCC or make. */
export function completeSearchPath(): void {
  if (process.platform !== 'darwin') return;
  const given = process.env.PATH?.split(':').filter(Boolean) ?? [];
  process.env.PATH = [...new Set([...given, ...MAC_FOLDERS])].join(':');
}
