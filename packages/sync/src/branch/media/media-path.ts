import { referenceAt } from '@galley/content';

export const ATTACHMENTS_FOLDER = 'wordpress/attachments';

/** Where items have a file beside their JSON. */
export const MEDIA_FOLDERS = [ATTACHMENTS_FOLDER, 'wordpress/fonts'];

export const isMediaPath = (path: string): boolean =>
  MEDIA_FOLDERS.some((folder) => path.startsWith(`${folder}/`)) &&
  !path.includes('/.') &&
  referenceAt(path) === undefined;
