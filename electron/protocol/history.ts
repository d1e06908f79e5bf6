export const HISTORY_REQUESTS = {} as const;
export const HISTORY_EVENTS = {} as const;
