import type { ExamPolicy } from '../host/course/policy.ts';
import type { CheckResult } from '../protocol/checks.ts';

export const english = {
  verdict: (status: CheckResult['status'], id: string, earned: number, points: number) =>
    `${status.toUpperCase()}  ${id}  ${earned}/${points}`,
  call: (name: string, place: string | null) => (place ? `${name} at ${place}` : name),
  why: (why: string) => `Why it is wrong: ${why}`,
  advice: (remark: string) => `Advice: ${remark}`,
  score: (score: number, most: number) => `Score: ${score} of ${most}`,
  checkedIn: (seconds: number) => `Checked in ${seconds.toFixed(1)} s.`,
  keptCourse: (file: string) =>
    `This tree follows a course of its own. For that course's points, add --course ${file}`,

  serving: 'xv6 Lab is running. Open this address in a browser; press Ctrl-C to stop.',
  noBrowser: 'No browser could be started.',

  typeCode: "Type the proctor's code, and press Enter. It will not be shown.",
  noPolicy: (file: string) => `This computer has no policy. Its place is ${file}`,
  policy: (file: string, rehearsal: boolean) =>
    `Policy: ${file}${rehearsal ? ' (a rehearsal, set by XV6LAB_POLICY)' : ''}`,
  course: (file: string | undefined) => `Course: ${file ?? "the lab's own"}`,
  exam: ({ title, folder, deadline, minutes, hints, checks, answers }: ExamPolicy) =>
    [
      `Exam: ${title}`,
      `Folder: ${folder}`,
      deadline !== undefined && `Deadline: ${new Date(deadline).toString()}`,
      minutes !== undefined && `Minutes for each candidate: ${minutes}`,
      `Hints: ${hints}; checks: ${checks ? 'on' : 'off'}; answers: ${answers ? 'on' : 'off'}`,
    ]
      .filter(Boolean)
      .join('\n'),
  sitting: (ids: string[], over: boolean) =>
    `Candidate: ${ids.join(', ')} (${over ? 'over' : 'under way'})`,
};
