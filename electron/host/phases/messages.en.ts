import { englishList as list } from '../hand-in/name-lists.ts';

export const english = {
  notInCourse: (name: string) => `${name} is not one of this course's assignments.`,
  notSaved: (id: string) =>
    `This tree's record of its phases names "${id}", but has no files for it.`,
  cannotStart: {
    previous: (title: string) =>
      `"${title}" cannot start from an earlier phase: either you have begun none, or a later phase builds on it.`,
    base: (title: string) => `"${title}" cannot start again, because a later phase builds on it.`,
    same: (title: string) =>
      `These files cannot become those of "${title}". That is possible only for a tree that has been on one phase, which comes after it.`,
  },
  starterDiffers: (paths: string[]) =>
    `This phase's starter has its own version of ${list(paths)}. The lab kept yours. To see the starter's, start this assignment in a new folder.`,
  carried: (paths: string[]) =>
    `What you changed in the earlier phase is now in this phase too: ${list(paths)}. The versions from before are under Backups.`,
  notCarried: (paths: string[]) =>
    `What you changed in the earlier phase was not copied into this phase, because both changed the same lines of ${list(paths)}. If you need that change here, make it by hand.`,
};
