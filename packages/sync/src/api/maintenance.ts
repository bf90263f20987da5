export const maintenanceEndpoints = {};
