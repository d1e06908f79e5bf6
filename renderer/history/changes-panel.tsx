export const ChangesPanel = (): null => null;
export const ChangesBadge = (): null => null;
