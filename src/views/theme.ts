export interface Theme {
  background: string;
  text: string;
  muted: string;
  grid: string;
  /** For series, in order; distinct also to colour-blind readers. */
  palette: string[];
}

export const FONT = 'Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif';

/** Pixels for each unit of a figure that is saved: over 300 to the inch across a page. */
export const PRINT_SCALE = 3;

export const lightTheme: Theme = {
  background: '#ffffff',
  text: '#212121',
  muted: '#616161',
  grid: '#e8e8e8',
  palette: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#7b52ab', '#8c6d31'],
};

export const darkTheme: Theme = {
  background: '#111111',
  text: '#eeeeee',
  muted: '#b0b0b0',
  grid: '#333333',
  palette: ['#56b4e9', '#ff8a3d', '#2fcb9c', '#e59cc4', '#f0e442', '#8fa2ff', '#b894e6', '#c9a66b'],
};
