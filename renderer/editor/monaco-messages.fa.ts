/** The words of Monaco's own widgets, by their English text. */
export const MONACO_PERSIAN: Record<string, string> = {
  // Find and replace
  'Find / Replace': 'یافتن و جایگزینی',
  Find: 'یافتن',
  'Previous Match': 'مورد قبلی',
  'Next Match': 'مورد بعدی',
  'Find in Selection': 'یافتن در متن انتخاب‌شده',
  Close: 'بستن',
  Replace: 'جایگزینی',
  'Replace All': 'جایگزینی همه',
  'Toggle Replace': 'نمایش یا بستن جایگزینی',
  'Match Case': 'حساس به بزرگی و کوچکی حروف',
  'Match Whole Word': 'فقط واژه‌ی کامل',
  'Use Regular Expression': 'عبارت باقاعده',
  'Preserve Case': 'حفظ بزرگی و کوچکی حروف',
  '{0} of {1}': '{0} از {1}',
  'No results': 'پیدا نشد',
  '{0} found': '{0}',
  "{0} found for '{1}'": '«{1}»: {0}',
  "{0} found for '{1}', at {2}": '«{1}»: {0}، در {2}',
  'Only the first {0} results are highlighted, but all find operations work on the entire text.':
    'فقط {0} مورد نخست برجسته شده است، اما یافتن و جایگزینی روی همه‌ی متن انجام می‌شود.',
  ' or {0} for history': ' یا {0} برای تاریخچه',
  ' ({0} for history)': ' ({0} برای تاریخچه)',
  'Cleared Input': 'ورودی پاک شد',
  'Error: {0}': 'خطا: {0}',
  'Warning: {0}': 'هشدار: {0}',
  'Info: {0}': 'نکته: {0}',

  // The context menu
  Cut: 'برش',
  Copy: 'کپی',
  Paste: 'چسباندن',
  'Change All Occurrences': 'تغییر همه‌ی موارد',

  // Go to line
  'Go to Line/Column...': 'رفتن به خط و ستون…',
  'Go to line. Type a line number, optionally followed by colon and column number.':
    'رفتن به خط. شماره‌ی خط را بنویسید و، اگر خواستید، پس از دونقطه شماره‌ی ستون را.',
  'Go to line {0}, column {1}. Press Enter to navigate.':
    'برای رفتن به خط {0}، ستون {1} کلید Enter را بزنید.',
  'Type a line number to go to (from 1 to {0}).': 'شماره‌ی خط را بنویسید (از 1 تا {0}).',
  "Press 'Enter' to go to line {0} or enter colon : to add a column number.":
    'رفتن به خط {0} با Enter؛ برای ستون، دونقطه بگذارید.',
  "Press 'Enter' to go to line {0} or enter a column number (from 1 to {1}).":
    'رفتن به خط {0} با Enter؛ یا ستون را بنویسید (1 تا {1}).',
  "Press 'Enter' to go to line {0} at column {1}.": 'رفتن به خط {0}، ستون {1} با Enter',
  'Type a character position to go to (from 0 to {0}).': 'جای نویسه را بنویسید (از 0 تا {0}).',
  'Type a character position to go to (from 1 to {0}).': 'جای نویسه را بنویسید (از 1 تا {0}).',
  'Toggle Zero-Based Offset': 'شمارش از صفر یا از یک',
  '{0} Results': '{0} نتیجه',

  // Problems and hovers
  Error: 'خطا',
  Warning: 'هشدار',
  Info: 'نکته',
  Hint: 'راهنمایی',
  '{0}: {1} at {2}. ': '{0}: {1} در {2}. ',
  '{0} of {1} problems': 'مشکل {0} از {1}',
  '{0} of {1} problem': 'مشکل {0} از {1}',
  'Go to Next Problem (Error, Warning, Info)': 'مشکل بعدی',
  'Go to Previous Problem (Error, Warning, Info)': 'مشکل قبلی',
  'Go to Next Problem in Files (Error, Warning, Info)': 'مشکل بعدی در فایل‌ها',
  'Go to Previous Problem in Files (Error, Warning, Info)': 'مشکل قبلی در فایل‌ها',
  'View Problem': 'نمایش مشکل',
  'No quick fixes available': 'اصلاح خودکاری در کار نیست',
  'Checking for quick fixes...': 'در جستجوی اصلاح خودکار…',
  'Loading...': 'در حال بارگذاری…',

  // Typing
  Suggest: 'پیشنهادها',
  'No suggestions.': 'پیشنهادی نیست.',
  'Editor content': 'متن ویرایشگر',
  'Cannot edit in read-only editor': 'این متن فقط‌خواندنی است',
  'Pressing Tab will now move focus to the next focusable element':
    'از این پس کلید Tab به بخش بعدی پنجره می‌رود',
  'Pressing Tab will now insert the tab character': 'از این پس کلید Tab تورفتگی می‌گذارد',
  'Cursor added: {0}': 'مکان‌نما افزوده شد: {0}',
  'Cursors added: {0}': 'مکان‌نماها افزوده شدند: {0}',
  'Show more ({0})': 'نمایش بیشتر ({0})',
  '{0} chars': '{0} نویسه',

  // Comparing two texts
  '{0} hidden lines': '{0} خط پنهان',
  'Show {0} hidden lines': 'نمایش {0} خط پنهان',
  'Show Unchanged Region': 'نمایش بخش بی‌تغییر',
  'Fold Unchanged Region': 'بستن بخش بی‌تغییر',
  'Collapse unchanged lines': 'بستن خط‌های بی‌تغییر',
  'Click or drag to show more above': 'برای دیدن خط‌های بالاتر کلیک کنید یا بکشید',
  'Click or drag to show more below': 'برای دیدن خط‌های پایین‌تر کلیک کنید یا بکشید',
  'Double click to unfold': 'برای باز شدن دوبار کلیک کنید',
  'Copy deleted lines': 'کپی خط‌های حذف‌شده',
  'Copy deleted line': 'کپی خط حذف‌شده',
  'Copy deleted line ({0})': 'کپی خط حذف‌شده ({0})',
  'Copy changed lines': 'کپی خط‌های تغییرکرده',
  'Copy changed line': 'کپی خط تغییرکرده',
  'Copy changed line ({0})': 'کپی خط تغییرکرده ({0})',
};
