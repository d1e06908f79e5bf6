export const strings = { title: 'Handout' };
