import type { ComponentProps, ReactNode } from 'react';
import type { CourseProgress } from '../../electron/protocol/course.ts';
import { useRequest } from '../core/index.ts';
import { messages } from './messages.ts';

/** Null until it is read, and while `file` is not a course file. An empty name is this computer's course. */
export function useCourse(file: string): CourseProgress | null {
  return useRequest('course.progress', file.trim() ? { course: file.trim() } : {}, null).value;
}

/** `children` are options that come before the course's. */
export function AssignmentSelect({
  course,
  children,
  ...rest
}: { course: CourseProgress | null } & ComponentProps<'select'>): ReactNode {
  return (
    <select className="field" {...rest}>
      {children}
      {course?.phases.map(({ id, number, title }) => (
        <option key={id} value={id}>
          {messages.phaseTitle(number, title)}
        </option>
      ))}
    </select>
  );
}
