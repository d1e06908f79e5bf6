export const ARCHIVE_NAME = /\.(zip|rar|7z|tar|t?gz|t?bz2|t?xz)$/i;

export const PATCH_NAME = /\.(patch|diff)$/i;

/** A file that can only be a report. */
export const DOCUMENT_NAME = /\.(pdf|docx?|odt|rtf|pages)$/i;

/** A folder named as a backup. "Copy" is not listed, since it does not say which one is newer. */
const BACKUP_NAME = /(^|[^a-z])(old|back-?ups?|bak|orig(inal)?|stock)([^a-z]|$)|قدیمی|پشتیبان/i;

/** The paths that are not named as backups, or all of them if every one is. */
export function withoutBackups(paths: string[]): string[] {
  const marks = (name: string): number =>
    name.split('/').filter((segment) => BACKUP_NAME.test(segment)).length;
  const fewest = Math.min(...paths.map(marks));
  return paths.filter((name) => marks(name) === fewest);
}
