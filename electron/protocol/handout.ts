export const HANDOUT_REQUESTS = {} as const;
