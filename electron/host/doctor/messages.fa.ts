import { isolated, ltr } from '../../protocol/language.ts';
import { persianNumber } from '../../protocol/digits.ts';
import type { english } from './messages.en.ts';

export const persian: typeof english = {
  embedded: 'زنجیره‌ابزار داخلی',
  embeddedWorks: (clang, lld) =>
    `ابزارهای ${ltr(clang)} و ${ltr(lld)}. جز برای پروژه‌ای که به کانتینر نیاز دارد، همین به کار می‌رود.`,
  reinstall: `آزمایشگاه را دوباره نصب کنید (در مخزن کد: ${ltr('npm install --include=optional')})، و مطمئن شوید ضدویروس کامپایلر را حذف نکرده باشد.`,

  container: 'زنجیره‌ابزار کانتینری',
  containerUse: 'برای پروژه‌هایی به کار می‌رود که زنجیره‌ابزار داخلی نمی‌تواند بسازد.',
  containerWorks: (engine, version, use) =>
    `برنامه‌ی ${ltr(engine)} کامپایلر ${ltr(`GCC ${version}`)} را اجرا می‌کند. ${use}`,
  willLoadImage: (engine, use) =>
    `برنامه‌ی ${ltr(engine)} ایمیج آزمایشگاه را در نخستین استفاده بارگذاری می‌کند. ${use}`,
  noArchive: (engine, archive) =>
    `برنامه‌ی ${ltr(engine)} کار می‌کند، ولی فایل فشرده‌ی ایمیج آزمایشگاه در ${ltr(archive)} نیست.`,
  installEngine: 'اگر Makefile پروژه‌ای به خودِ make نیاز دارد، Podman یا Docker را نصب کنید.',
  fixEngine: 'مشکل Podman یا Docker را برطرف کنید، یا با زنجیره‌ابزار داخلی ادامه دهید.',

  host: 'زنجیره‌ابزار این رایانه',
  hostWorks: (version) =>
    `کامپایلر ${ltr(version)}. چون Makefile پروژه را روی همین رایانه اجرا می‌کند، فقط وقتی به کار می‌رود که خودتان بخواهید.`,
  installGcc: 'برای ساختن بدون آزمایشگاه، make و یک GCC برای RISC-V نصب کنید.',
  fixGcc:
    'برنامه‌ی GNU make را نصب کنید، و اگر GCC برای RISC-V اجرا نمی‌شود آن را دوباره نصب کنید.',

  storage: 'فضای ذخیره‌سازی',
  storageWorks: (data, cache) =>
    `تنظیمات در ${ltr(data)} و خروجی ساخت‌ها در ${ltr(cache)} نگه داشته می‌شود.`,
  lowSpace: (mebibytes, folder) =>
    `در ${ltr(folder)} فقط ${persianNumber(mebibytes)} مگابایت جای خالی هست.`,
  freeSpace:
    'کمی جا خالی کنید، یا XV6LAB_HOME را برابر پوشه‌ای بگذارید که اجازه‌ی نوشتن در آن را دارید.',

  doesNotRun: (program, printed) => `برنامه‌ی ${ltr(program)} اجرا نمی‌شود. ${isolated(printed)}`,
  notOnPath: (program) => `برنامه‌ی ${ltr(program)} در PATH نیست. آزمایشگاه نیازی به آن ندارد.`,
  installed: (version, use) => `نسخه‌ی ${ltr(version)} نصب است. ${use}`,
  qemu: 'شبیه‌ساز QEMU',
  qemuUse: `فقط ${ltr('make qemu')} از آن استفاده می‌کند.`,
  installQemu: `برای اجرای ${ltr('make qemu')} بدون آزمایشگاه، ${ltr('QEMU 7.2')} یا نسخه‌ای تازه‌تر را نصب کنید.`,
  fixQemu: 'برنامه‌ی QEMU را دوباره نصب کنید، یا آن را حذف کنید.',
  gdb: 'اشکال‌زدای GDB برای RISC-V',
  gdbUse: 'خودِ آزمایشگاه از آن استفاده نمی‌کند.',
  installGdb: `برای اشکال‌زدایی از ترمینال، ${ltr('gdb-multiarch')} یا ${ltr('riscv64-elf-gdb')} را نصب کنید.`,
  fixGdb: 'برنامه‌ی GDB را دوباره نصب کنید، یا آن را حذف کنید.',
};
