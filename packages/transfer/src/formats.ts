export const FORMATS = ['wxr', 'csv', 'json', 'content-sync', 'impex', 'documents', 'pushpull', 'package'] as const;
export type Format = (typeof FORMATS)[number];
