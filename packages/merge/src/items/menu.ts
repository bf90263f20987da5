export { mergeField as mergeMenuEntries } from './fields.ts';
