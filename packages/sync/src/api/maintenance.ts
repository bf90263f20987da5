import { z } from 'zod';
import { diagnosis, doctor } from '../maintenance/doctor.ts';
import { endpoint } from './endpoint.ts';

export const maintenanceEndpoints = {
  doctor: endpoint({
    method: 'POST',
    path: '/doctor',
    summary: 'Check the installation, its remotes and its sites',
    role: 'admin',
    changesNothing: true,
    input: z.strictObject({ offline: z.boolean().optional().describe('Leaves out the remotes and the sites.') }),
    output: diagnosis,
    run: doctor,
  }),
};
