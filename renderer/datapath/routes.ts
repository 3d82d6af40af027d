// Turns a wire's route, such as `10,20 H50 V80`, into the paths that draw it.

export type Point = readonly [x: number, y: number];

function cornersOf(route: string): Point[] {
  const [start, ...moves] = route.split(' ');
  const [x, y] = start.split(',').map(Number);
  const corners: Point[] = [[x, y]];
  for (const move of moves) {
    const [[lastX, lastY], to] = [corners[corners.length - 1], Number(move.slice(1))];
    corners.push(move.startsWith('H') ? [to, lastY] : [lastX, to]);
  }
  return corners;
}

const RADIUS = 6;
const ARROW = 5;

/** Corners are round, which tells a wire that branches off from one that only crosses. */
export function pathsOf(route: string): { line: string; arrow: string } {
  const corners = cornersOf(route);
  const toward = ([x, y]: Point, [toX, toY]: Point, most: number): Point => {
    const reach = Math.min(most, Math.abs(toX - x + toY - y) / 2);
    return [x + Math.sign(toX - x) * reach, y + Math.sign(toY - y) * reach];
  };
  const bends = corners.slice(1, -1).map((corner, at) => {
    const [from, to] = [corners[at], corners[at + 2]].map((end) => toward(corner, end, RADIUS));
    return `L${from.join()}Q${corner.join()} ${to.join()}`;
  });
  const [[fromX, fromY], [x, y]] = corners.slice(-2);
  const [dx, dy] = [Math.sign(x - fromX) * ARROW, Math.sign(y - fromY) * ARROW];
  return {
    line: `M${corners[0].join()}${bends.join('')}L${x - dx / 2},${y - dy / 2}`,
    arrow: `M${x},${y}l${-dx - 0.7 * dy},${-dy - 0.7 * dx}l${1.4 * dy},${1.4 * dx}z`,
  };
}
