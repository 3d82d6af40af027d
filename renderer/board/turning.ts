// The wheel and two keys turn the knob from anywhere on the desk.

import { isOnDesk } from '../app/desk-focus';
import { tell } from '../app/store';

const KEY_STEPS: Partial<Record<string, number>> = { ',': -1, '.': 1 };
/** A held key repeats at the pace of a game, whatever the system's is. */
const FIRST_REPEAT_MILLISECONDS = 140;
const REPEAT_MILLISECONDS = 35;
/** A notch of a wheel is at least this, and one detent. A touchpad's small steps add up. */
const WHEEL_PIXELS = 40;

/** Until what it returns is called. */
export function turnFromDesk(): () => void {
  let held: { code: string; timer: number } | undefined;
  let rolled = 0;

  const release = (): void => {
    clearTimeout(held?.timer);
    held = undefined;
  };
  const hold = (code: string, detents: number, wait: number): void => {
    tell('turnKnob', detents);
    held = { code, timer: window.setTimeout(() => hold(code, detents, REPEAT_MILLISECONDS), wait) };
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const detents = KEY_STEPS[event.key];
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
    if (!detents || !isPlain || event.repeat || !isOnDesk(event.target)) return;
    release();
    hold(event.code, detents, FIRST_REPEAT_MILLISECONDS);
  };
  const onWheel = ({ target, deltaY, deltaMode, ctrlKey }: WheelEvent): void => {
    if (ctrlKey || target === document.body || !isOnDesk(target)) return;
    rolled += deltaMode === WheelEvent.DOM_DELTA_PIXEL ? deltaY : deltaY * WHEEL_PIXELS;
    if (Math.abs(rolled) < WHEEL_PIXELS) return;
    tell('turnKnob', -Math.sign(rolled));
    rolled = 0;
  };

  const listening = new AbortController();
  const { signal } = listening;
  window.addEventListener('keydown', onKeyDown, { signal });
  window.addEventListener('keyup', ({ code }) => code === held?.code && release(), { signal });
  window.addEventListener('blur', release, { signal });
  window.addEventListener('wheel', onWheel, { signal, passive: true });
  return () => {
    release();
    listening.abort();
  };
}
