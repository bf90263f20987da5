import { referenceAt } from '@galley/content';

export const MEDIA_FOLDER = 'wordpress/attachments';

export const isMediaPath = (path: string): boolean =>
  path.startsWith(`${MEDIA_FOLDER}/`) && !path.includes('/.') && referenceAt(path) === undefined;
