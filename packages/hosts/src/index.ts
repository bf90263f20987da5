export { type HostOptions, openHost, type Permissions, permissionsOn, proposeChange } from './host.ts';
export { type Location, locate, PROVIDERS, type Provider } from './location.ts';
export { markdownText } from './markdown.ts';
export type { Host, Proposal, PullRequest } from './pull-request.ts';
export { type Delivery, isAuthentic } from './webhook.ts';
