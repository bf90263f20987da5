export { type AppOptions, buildApp } from './app.ts';
export { type Service, type ServiceOptions, startService } from './service.ts';
export { startWorker } from './worker.ts';
