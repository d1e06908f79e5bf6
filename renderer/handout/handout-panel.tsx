export const HandoutPanel = (): null => null;
