export { FORMATS, isFile, mapping as csvMapping, packTar, sampleCsv } from '@galley/transfer';
export { openPath } from './disk.ts';
export { type Export, exportRequest, withExport } from './export.ts';
export { type ImportResult, importResult, reportCsv } from './import/report.ts';
export { type Upload, Uploads, upload, uploadId } from './uploads.ts';
