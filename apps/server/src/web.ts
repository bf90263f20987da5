export { addWeb } from './web/pages.ts';
export { addReviewRoutes } from './web/pictures.ts';
