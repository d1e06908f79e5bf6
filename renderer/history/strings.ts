export const strings = { title: 'Changes' };
