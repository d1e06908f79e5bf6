import fc from 'fast-check';
import { vi } from 'vitest';
import { setLanguage, setSystemLocale } from '../../electron/host/platform/language.ts';
import { scratchFolder } from './scratch.ts';

fc.configureGlobal({ seed: 2022 });

// Another file of tests may have run in this process.
vi.unstubAllEnvs();

// Settings and build products of a test never mix with those of the person running it.
process.env.XV6LAB_HOME = scratchFolder();

// Nor does their language, or an exam that they are rehearsing.
setSystemLocale('en');
setLanguage('en');
delete process.env.XV6LAB_LANGUAGE;
delete process.env.XV6LAB_POLICY;
