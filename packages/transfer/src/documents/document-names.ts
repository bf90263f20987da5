export const DOCUMENT = /\.(md|markdown|mdown|x?html?)$/i;
