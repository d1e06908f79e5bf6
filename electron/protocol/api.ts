/** Every message that passes between the window and the host. */
import { BuildProgress, BuildReport, DoctorItem } from './build.ts';
import { CHECK_EVENTS, CHECK_REQUESTS, CheckId } from './checks.ts';
import { COMMANDS, type CommandName } from './commands.ts';
import { COURSE_REQUESTS } from './course.ts';
import { DEBUG_EVENTS, DEBUG_REQUESTS } from './debug.ts';
import { EXAM_EVENTS, EXAM_REQUESTS, ExamStatus } from './exam.ts';
import { GRADING_EVENTS, GRADING_REQUESTS } from './grading.ts';
import { HAND_IN_EVENTS, HAND_IN_REQUESTS } from './hand-in.ts';
import { HANDOUT_REQUESTS } from './handout.ts';
import { HISTORY_REQUESTS } from './history.ts';
import { MachineStatus } from './machine.ts';
import { FrameDetail, MemoryUpdate, ProcessDetail } from './memory.ts';
import { PROCESSOR_REQUESTS } from './processor.ts';
import { bytes, count, hostPath, nothing, treePath, z } from './schema.ts';
import { Settings } from './settings.ts';
import { SYMBOL_REQUESTS } from './symbols.ts';
import {
  EntryKind,
  FolderListing,
  RecentWorkspace,
  SearchMatch,
  SearchQuery,
  TextFile,
  TreeEntry,
  Workspace,
} from './workspace.ts';

export const MAX_TEXT_BYTES = 2 * 1024 * 1024;
export const MAX_INPUT_BYTES = 64 * 1024;

const viewKey = z.object({ scope: z.enum(['app', 'workspace']), key: z.string().max(64) });

export const LabState = z.object({
  version: z.string(),
  /** Without native dialogs, the window shows its own picker on top of `folders.list`. */
  nativeDialogs: z.boolean(),
  settings: Settings,
  recent: z.array(RecentWorkspace),
  /** A folder that does not exist yet, offered for a new workspace. */
  suggestedFolder: hostPath,
  workspace: Workspace.nullable(),
  /** Null unless this computer's policy sets an exam. */
  exam: ExamStatus.nullable(),
  machine: MachineStatus,
  build: BuildReport.nullable(),
  /** The end of what the current boot printed before this window connected. */
  consoleBacklog: bytes,
});
export type LabState = z.infer<typeof LabState>;

export const REQUESTS = {
  /** A window's first request. Repeat it to refresh the list of recent workspaces. */
  'lab.state': { params: nothing, result: LabState },
  'lab.doctor': { params: nothing, result: z.array(DoctorItem) },
  'settings.update': { params: Settings.partial(), result: Settings },

  /** Layout, open tabs and the like, which the host stores for the window. */
  'view.load': { params: viewKey, result: z.string().nullable() },
  'view.save': { params: viewKey.extend({ value: z.string().max(65536) }), result: nothing },

  /** `newRecording` and `newTrace` ask where to save one. */
  'dialog.pick': {
    params: z.object({
      kind: z.enum([
        'folder',
        'zip',
        'recording',
        'newRecording',
        'newTrace',
        'course',
        'report',
        'roster',
      ]),
      title: z.string().max(200),
    }),
    result: hostPath.nullable(),
  },
  /** Null lists the user's home folder. Zips are listed too, or else files with these extensions. */
  'folders.list': {
    params: z.object({
      path: hostPath.nullable(),
      extensions: z.array(z.string().max(10)).max(20).optional(),
    }),
    result: FolderListing,
  },

  /** Shows a file in the system's file manager. Only the desktop app can. */
  'folders.reveal': { params: z.object({ path: hostPath }), result: nothing },

  /** Writes the course's base into a new or empty folder, and opens it. `course` is a course file. */
  'workspace.create': {
    params: z.object({
      path: hostPath,
      course: hostPath.optional(),
      assignment: CheckId.optional(),
    }),
    result: Workspace,
  },
  /** Makes the open tree follow a course file. */
  'workspace.setCourse': { params: z.object({ course: hostPath }), result: nothing },
  /** Sets the base that the open tree is compared with: a folder, a zip or `starter`. */
  'workspace.setBase': { params: z.object({ base: hostPath }), result: nothing },
  /** Opens a folder, or unpacks a zip beside itself. `base` is a folder, a zip or `starter`. */
  'workspace.open': {
    params: z.object({ path: hostPath, base: hostPath.optional() }),
    result: Workspace,
  },
  'workspace.close': { params: nothing, result: nothing },
  'workspace.forget': { params: z.object({ root: hostPath }), result: nothing },

  'files.list': { params: nothing, result: z.array(TreeEntry) },
  'files.read': { params: z.object({ path: treePath }), result: TextFile },
  /** Fails with `conflict` unless the disk still has `revision`. Null overwrites any revision. */
  'files.write': {
    params: z.object({ path: treePath, text: z.string(), revision: z.string().nullable() }),
    result: TextFile.omit({ text: true }),
  },
  'files.create': { params: z.object({ path: treePath, kind: EntryKind }), result: nothing },
  'files.rename': { params: z.object({ from: treePath, to: treePath }), result: nothing },
  /** Moves a file or folder to the lab's trash. `files.restore` takes the ticket. */
  'files.delete': {
    params: z.object({ path: treePath }),
    result: z.object({ ticket: z.string() }),
  },
  'files.restore': { params: z.object({ ticket: z.string().max(100) }), result: nothing },
  'files.search': {
    params: SearchQuery,
    result: z.object({ matches: z.array(SearchMatch), truncated: z.boolean() }),
  },

  /** Builds, then boots if the build succeeded. Null when Stop or another Run cancelled it. */
  'machine.run': {
    params: z.object({ withoutPrograms: z.array(z.string().max(200)).max(200).optional() }),
    result: BuildReport.nullable(),
  },
  /** The `.asm` and `.sym` listings of the build that was last booted. */
  'machine.listings': { params: nothing, result: z.array(z.string()) },
  'machine.listing': { params: z.object({ name: z.string().max(200) }), result: z.string() },
  'machine.stop': { params: nothing, result: nothing },
  'machine.pause': { params: nothing, result: nothing },
  'machine.resume': { params: nothing, result: nothing },
  /** Boots the same kernel again, with the disk as the guest left it. */
  'machine.reset': { params: nothing, result: nothing },

  'console.input': {
    params: z.object({
      data: bytes.refine((data) => data.length <= MAX_INPUT_BYTES, 'Over 64 KiB of input at once'),
    }),
    result: nothing,
  },
  /** Sent once output is on the screen. The guest waits while too much output is pending. */
  'console.shown': { params: z.object({ byteCount: count }), result: nothing },

  'memory.watch': { params: z.object({ on: z.boolean() }), result: nothing },
  'memory.frame': { params: z.object({ frame: count }), result: FrameDetail.nullable() },
  'memory.process': {
    params: z.object({ pid: z.number().int() }),
    result: ProcessDetail.nullable(),
  },

  ...CHECK_REQUESTS,
  ...COURSE_REQUESTS,
  ...DEBUG_REQUESTS,
  ...PROCESSOR_REQUESTS,
  ...SYMBOL_REQUESTS,
  ...HANDOUT_REQUESTS,
  ...HISTORY_REQUESTS,
  ...HAND_IN_REQUESTS,
  ...GRADING_REQUESTS,
  ...EXAM_REQUESTS,
} as const;

export const EVENTS = {
  /** A native menu item was chosen. */
  command: z.enum(Object.keys(COMMANDS) as CommandName[]),
  /** Another window took over the lab; this connection is about to close. */
  superseded: nothing,
  /** Files changed on disk, through the lab or not. Compare revisions to find out which. */
  'files.changed': z.object({ paths: z.array(treePath), listChanged: z.boolean() }),
  'build.progress': BuildProgress,
  'machine.status': MachineStatus,
  /** The emulator itself failed, and the machine has stopped. */
  'machine.failed': z.object({ message: z.string() }),
  'console.output': z.object({ data: bytes }),
  'memory.update': MemoryUpdate,
  ...CHECK_EVENTS,
  ...DEBUG_EVENTS,
  ...HAND_IN_EVENTS,
  ...GRADING_EVENTS,
  ...EXAM_EVENTS,
} as const;

export type RequestName = keyof typeof REQUESTS;
export type Params<Name extends RequestName> = z.infer<(typeof REQUESTS)[Name]['params']>;
export type Result<Name extends RequestName> = z.infer<(typeof REQUESTS)[Name]['result']>;
export type EventName = keyof typeof EVENTS;
export type EventData<Name extends EventName> = z.infer<(typeof EVENTS)[Name]>;
