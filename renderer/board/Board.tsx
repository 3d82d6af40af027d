import type { JSX } from 'react';
import { Artwork } from './Artwork';
import './board.css';
import { Buttons } from './Buttons';
import { Leds, LineLights } from './Lights';
import { Switches } from './Switches';

export function Board(): JSX.Element {
  return (
    <svg className="board" viewBox="0 0 620 318" role="group" aria-label="The FPGA board">
      <Artwork />
      <LineLights />
      <Buttons />
      <Leds />
      <Switches />
    </svg>
  );
}
