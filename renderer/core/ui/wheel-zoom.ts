/** Zooms on the wheel or a pinch until the result is called. `pixelsToDouble` gives a factor of 2. */
export function onWheelZoom(
  element: HTMLElement,
  pixelsToDouble: number,
  zoom: (factor: number, event: WheelEvent) => void,
): () => void {
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : event.ctrlKey ? 3 : 1);
    zoom(2 ** (-pixels / pixelsToDouble), event);
  };
  // React's wheel listeners are passive, so a pinch would zoom the whole page.
  element.addEventListener('wheel', onWheel, { passive: false });
  return () => element.removeEventListener('wheel', onWheel);
}
