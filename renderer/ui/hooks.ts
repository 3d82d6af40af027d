import { useLayoutEffect, useRef, useState, useSyncExternalStore, type RefObject } from 'react';

export function useSize(element: RefObject<Element | null>): { width: number; height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: contentRect.width, height: contentRect.height }),
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return size;
}

function useMediaQuery(query: string): boolean {
  const subscribe = (changed: () => void): (() => void) => {
    const list = matchMedia(query);
    list.addEventListener('change', changed);
    return () => list.removeEventListener('change', changed);
  };
  return useSyncExternalStore(subscribe, () => matchMedia(query).matches);
}

/** It changes with zoom, and when the window moves to another display. */
export function usePixelRatio(): number {
  useMediaQuery(`(resolution: ${devicePixelRatio}dppx)`);
  return devicePixelRatio;
}

/** Turns the wheel into whole rows, keeping the remainder for a touchpad's small steps. */
export function useWheelRows(
  rowHeight: number,
  scroll: (rows: number) => void,
): (event: { deltaY: number }) => void {
  const rest = useRef(0);
  return ({ deltaY }) => {
    const rows = Math.trunc((rest.current + deltaY) / rowHeight);
    rest.current += deltaY - rows * rowHeight;
    if (rows !== 0) scroll(rows);
  };
}
