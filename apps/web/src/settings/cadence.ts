export const CADENCE_HELP = 'Such as 5m, 1h or a cron expression. Empty for never.';
