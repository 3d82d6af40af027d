import type { JSX } from 'react';
import type { View } from '../../main/host/protocol';
import { tell } from '../app/store';
import { Button } from '../ui/Button';
import { count } from '../ui/format';

export function FlashProgress({ phase, sent, total }: NonNullable<View['flash']>): JSX.Element {
  return (
    <div className="caption">
      <span role="status">{phase}</span>
      <progress aria-label="Bytes flashed" value={sent} max={total} />
      <span className="mono">
        {count(sent)} / {count(total)}
      </span>
      <Button outlined onClick={() => tell('cancelFlash')}>
        Cancel
      </Button>
    </div>
  );
}
