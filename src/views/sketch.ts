import type { Case } from '../cases/case.js';
import type { MimeBundle } from './display.js';
import { markup } from './html.js';
import { formatNumber } from './text.js';
import { FONT, lightTheme } from './theme.js';

const [WIDTH, HEIGHT, MARGIN] = [440, 170, 12];
/** The room for the tank; the labels stand to its right. */
const TANK_ROOM = 130;
const LABEL_LEFT = 2 * MARGIN + TANK_ROOM + 8;

const millimetres = (length: number): string => `${formatNumber(1000 * length, 4)} mm`;
const kilograms = (density: number): string => `${formatNumber(density, 4)} kg/m³`;

/** Where the ball's centre starts, and an arrow between two heights for what moves. */
function motionOf(setup: Case): { centre: number; from: number; to: number; label: string } {
  const { radius } = setup.ball;
  switch (setup.kind) {
    case 'stationary': {
      const { centre, inflowSpeed } = setup;
      const ends = [setup.tank.height, (setup.tank.height + centre + radius) / 2];
      const [from, to] = inflowSpeed < 0 ? ends.toReversed() : ends;
      return { centre, from, to, label: `held in a stream of ${formatNumber(inflowSpeed, 4)} m/s` };
    }
    case 'moving': {
      const { centre, amplitude, period } = setup;
      const label = `driven ${millimetres(2 * Math.abs(amplitude))} and back in ${formatNumber(period, 4)} s`;
      return { centre: centre + amplitude, from: centre + amplitude, to: centre - amplitude, label };
    }
    case 'fall': {
      const { gap } = setup.release;
      return { centre: gap + radius, from: gap, to: 0, label: `released ${millimetres(gap)} above the floor` };
    }
  }
}

/** The tank and the ball to scale, in a section through the axis. */
export function sketchBundle(setup: Case): MimeBundle {
  const { tank, ball, fluid } = setup;
  const { background, text, muted, palette } = lightTheme;
  const { centre, from, to, label } = motionOf(setup);
  const scale = Math.min((HEIGHT - 2 * MARGIN) / tank.height, TANK_ROOM / (2 * tank.radius));
  const axis = MARGIN + TANK_ROOM / 2;
  const level = (height: number): number => HEIGHT / 2 + scale * (tank.height / 2 - height);
  const [left, right] = [axis - scale * tank.radius, axis + scale * tank.radius];
  const barb = to < from ? -7 : 7;
  const labels = [
    `Ball: ${millimetres(2 * ball.radius)} across${setup.kind === 'fall' ? `, ${kilograms(ball.density)}` : ''},`,
    label,
    `Fluid: ${formatNumber(1000 * fluid.viscosity, 4)} mPa·s, ${kilograms(fluid.density)}`,
    `Tank: ${millimetres(2 * tank.radius)} across, ${millimetres(tank.height)} deep`,
  ];
  const baselines = [42, 60, 98, 136];
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="${FONT}" font-size="14">
<rect width="${WIDTH}" height="${HEIGHT}" fill="${background}"/>
<path d="M${left} ${level(tank.height)}V${level(0)}H${right}V${level(tank.height)}" fill="#dcedf8" stroke="${muted}" stroke-width="2"/>
<path d="M${axis} ${level(from)}V${level(to)}m-4 ${barb}l4 ${-barb}l4 ${barb}" fill="none" stroke="${palette[0]}" stroke-width="1.2"/>
<circle cx="${axis}" cy="${level(centre)}" r="${Math.max(2, scale * ball.radius)}" fill="${palette[1]}"/>
${labels.map((line, row) => markup`<text x="${LABEL_LEFT}" y="${baselines[row]}" fill="${text}">${line}</text>`)}
</svg>`;
  return { 'image/svg+xml': svg.markup, 'text/plain': `[${labels[0]} ${labels.slice(1).join('. ')}]` };
}
