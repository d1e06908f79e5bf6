import { readyToLeave } from '../editor/store.ts';
import { language } from '../lab/language.ts';
import { updateSettings } from '../lab/settings.ts';

/** The host outlives the page, so loading it again keeps the files, the machine and the checks. */
export async function toggleLanguage(): Promise<void> {
  if (!(await readyToLeave())) return;
  await updateSettings({ language: language === 'en' ? 'fa' : 'en' });
  location.reload();
}
