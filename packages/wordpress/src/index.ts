export { Bridge } from './bridge.ts';
export { pluginArchive } from './plugin-archive.ts';
export type * from './protocol.ts';
export type * from './requests.ts';
