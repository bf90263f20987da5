export const storageEndpoints = {};
