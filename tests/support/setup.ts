import fc from 'fast-check';
import { scratchFolder } from './scratch.ts';

fc.configureGlobal({ seed: 2022 });

// Settings and build products of a test never mix with those of the person running it.
process.env.XV6LAB_HOME = scratchFolder();
