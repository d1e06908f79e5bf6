export const ARCHIVE_NAME = /\.(zip|rar|7z|tar|t?gz|t?bz2|t?xz)$/i;

export const PATCH_NAME = /\.(patch|diff)$/i;

/** What can only be a report. */
export const PAPER_NAME = /\.(pdf|docx?|odt|rtf|pages)$/i;

/** A folder that its owner has marked as not the work itself. "Copy" does not say which is newer. */
const SPARE_NAME = /(^|[^a-z])(old|back-?ups?|bak|orig(inal)?|stock)([^a-z]|$)|قدیمی|پشتیبان/i;

/** Those of `paths` that are not marked as spare, or all of them if every one is. */
export function withoutSpares(paths: string[]): string[] {
  const marks = (name: string): number =>
    name.split('/').filter((segment) => SPARE_NAME.test(segment)).length;
  const fewest = Math.min(...paths.map(marks));
  return paths.filter((name) => marks(name) === fewest);
}
