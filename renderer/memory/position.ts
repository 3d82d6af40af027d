import { create } from 'zustand';

/** The block, the first row in sight and the selected byte. It starts in DDR2, and outlives the panel. */
export const usePosition = create(() => ({ base: 0x1000_0000, top: 0, cursor: 0 }));
