export const transferEndpoints = {};
