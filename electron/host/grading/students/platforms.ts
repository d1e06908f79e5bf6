/** Reads what Moodle, Canvas and Blackboard put before the name of an uploaded file. */

export interface Upload {
  readonly platform: 'moodle' | 'canvas' | 'blackboard';
  /** The platform's own id for the uploader, or for their group. It is not a student number. */
  readonly id: string;
  /** The uploader's name, as the platform spells it. */
  readonly name: string;
  /** The name that the student gave the file. */
  readonly rest: string;
  /** Higher for a later upload. */
  readonly order?: number;
  readonly isLate?: boolean;
}

/** `Full Name_PARTICIPANT_assignsubmission_file`, as a folder or a prefix. The default group has no id. */
const MOODLE = /^(.*?)(?:_(\d+))?_assignsubmission_[a-z]+_?(.*)$/is;
const BLACKBOARD = /^.*_([^_]+)_attempt_(\d{4}(?:-\d\d){5})_?(.*)$/is;
/** `lastfirst[_LATE]_USER_ATTACHMENT_name`. The name is in lower case, without spaces. */
const CANVAS = /^((?!\d)[\p{Ll}\p{Lo}\p{M}\d-]+)(_LATE|_late)?_(\d+)_(\d+)_(.+)$/su;
const CANVAS_ANONYMOUS = /^()(LATE_)?anon_([a-zA-Z\d]{5})_(\d+)_(.+)$/s;
const CANVAS_TEXT = /^([\p{Ll}\p{Lo}\p{M}\d-]+)(_LATE)?_(\d+)_()((?:text|link)\.html)$/u;

/** The same for all the files of one uploader. */
export function uploaderKey({ platform, id, name }: Upload): string {
  return `${platform}:${id}:${name}`;
}

function canvasUpload([, name, late, id, attachment, rest]: RegExpExecArray): Upload {
  const order = attachment === '' ? undefined : Number(attachment);
  return { platform: 'canvas', id, name, rest, order, isLate: late !== undefined };
}

/** A prefix that no student would type. */
export function certainUpload(fileName: string): Upload | undefined {
  const moodle = MOODLE.exec(fileName);
  if (moodle) return { platform: 'moodle', name: moodle[1], id: moodle[2] ?? '', rest: moodle[3] };
  const blackboard = BLACKBOARD.exec(fileName);
  if (blackboard) {
    const [, id, time, rest] = blackboard;
    return { platform: 'blackboard', id, name: id, rest, order: Number(time.replaceAll('-', '')) };
  }
  const canvas = CANVAS_ANONYMOUS.exec(fileName) ?? CANVAS_TEXT.exec(fileName);
  return canvas ? canvasUpload(canvas) : undefined;
}

/** Canvas's prefix, or else a student's own `ali_40012345_40012346_hw3.zip`. */
export function possibleCanvasUpload(fileName: string): Upload | undefined {
  const match = CANVAS.exec(fileName);
  return match ? canvasUpload(match) : undefined;
}
