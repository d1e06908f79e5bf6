export const GradingScreen = (): null => null;
export function showGrading(): void {}
