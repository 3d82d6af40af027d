import type { JSX } from 'react';
import type { View } from '../../main/host/protocol';
import { tell, useView } from '../app/store';
import { Button } from '../ui/Button';
import { count } from '../ui/format';

export function FlashProgress({ phase, sent, total }: NonNullable<View['flash']>): JSX.Element {
  const going = useView((view) => view.run.going);
  return (
    <div className="caption">
      <span role="status">{going ? phase : 'Paused; Run goes on flashing'}</span>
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
