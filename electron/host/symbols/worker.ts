/** The thread on which one file is formatted. */
import { serveParent } from '../platform/threads.ts';
import { formatText } from './format/format-text.ts';

serveParent({ format: formatText });
