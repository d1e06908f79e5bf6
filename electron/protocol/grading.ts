export const GRADING_REQUESTS = {} as const;
export const GRADING_EVENTS = {} as const;
