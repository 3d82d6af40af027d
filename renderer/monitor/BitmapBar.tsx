// The settings of a bitmap display, in the terms that RARS and its courses use.

import { useEffect, type JSX } from 'react';
import type { BoardFace, Preferences } from '../../main/host/protocol';
import { prefer, tell, useApp, useSettings } from '../app/store';
import { Select } from '../ui/Select';

const UNITS = [1, 2, 4, 8, 16, 32];
const SIDES = [64, 128, 256, 512, 1024];

type Bitmap = Preferences['bitmap'];

export function BitmapBar({ bases }: { bases: BoardFace['bitmapBases'] }): JSX.Element {
  const { bitmap } = useSettings();
  const { shown, unit, width, height } = bitmap;
  const { address } = bases.at(bitmap.base) ?? bases[0];
  const workerAlive = useApp((app) => app.workerFailure === null);
  useEffect(() => {
    const choice = { address, width: Math.ceil(width / unit), height: Math.ceil(height / unit) };
    if (workerAlive) tell('showBitmap', shown ? choice : null);
  }, [workerAlive, shown, unit, width, height, address]);

  const change = (part: Partial<Bitmap>): void => prefer({ bitmap: { ...bitmap, ...part } });
  const choose = (
    label: string,
    key: Exclude<keyof Bitmap, 'shown'>,
    values: number[],
    title: (value: number) => string = String,
  ): JSX.Element => (
    <Select
      label={label}
      value={bitmap[key]}
      choices={values.map((value) => [value, title(value)])}
      onChange={(value) => change({ [key]: value })}
    />
  );
  const baseTitle = (at: number): string =>
    `0x${bases[at].address.toString(16)} (${bases[at].name})`;

  return (
    <div className="bitmap-bar">
      <label>
        <input type="checkbox" checked={shown} onChange={() => change({ shown: !shown })} />
        Bitmap display
      </label>
      {shown && (
        <>
          {choose('Unit', 'unit', UNITS)}
          {choose('Width', 'width', SIDES)}
          {choose('Height', 'height', SIDES)}
          {choose('Base address', 'base', [...bases.keys()], baseTitle)}
        </>
      )}
    </div>
  );
}
