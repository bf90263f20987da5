import { type CSSVariablesResolver, createTheme } from '@mantine/core';

const shades = (list: string) =>
  list.split(' ') as [string, string, string, string, string, string, string, string, string, string];

export const theme = createTheme({
  fontFamily: '"Inter Variable", system-ui, sans-serif',
  headings: {
    fontFamily: 'var(--serif)',
    fontWeight: '600',
    sizes: { h1: { fontSize: '1.9rem' }, h2: { fontSize: '1.35rem' }, h3: { fontSize: '1.1rem' } },
  },
  fontSizes: { md: '0.9375rem' },
  primaryColor: 'pine',
  primaryShade: { light: 7, dark: 6 },
  defaultRadius: 'md',
  respectReducedMotion: true,
  cursorType: 'pointer',
  colors: {
    pine: shades('#e9f5f2 #d2eae5 #a8d8cf #7fc7ba #62bcac #2f9486 #1b776e #14605b #0f4d49 #0b3b38'),
    red: shades('#fdf0ec #fadcd4 #f5bcae #f29f8c #f08a74 #d85639 #bb3c20 #a8321a #8c2813 #6f1f0e'),
    gray: shades('#f9f7f2 #f2efe7 #e9e5db #ded9cd #b9b2a3 #8a8376 #686257 #514c43 #38342e #24211d'),
    dark: shades('#e8e6e0 #c6c5bf #a9aca7 #8b908c #414947 #333a39 #282e2d #1e2423 #171c1b #111514'),
  },
  components: {
    Modal: { defaultProps: { centered: true, closeButtonProps: { 'aria-label': 'Close' } } },
    Notification: { defaultProps: { closeButtonProps: { 'aria-label': 'Dismiss' } } },
    Tooltip: { defaultProps: { multiline: true, maw: 280, events: { hover: true, focus: true, touch: true } } },
  },
});

export const variables: CSSVariablesResolver = () => ({
  variables: {},
  light: { '--mantine-color-text': '#24211d', '--mantine-color-placeholder': '#746d61' },
  dark: {
    '--mantine-color-placeholder': '#9ca19c',
    '--mantine-color-error': '#f29f8c',
    '--mantine-color-pine-light': '#1f423e',
    '--mantine-color-pine-light-hover': '#26504b',
  },
});
