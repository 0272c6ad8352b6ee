/** The helper that the service itself plays. */
export const SERVICE = 'service';

/** The helper that the console plays. */
export const ORGANISER = 'organiser';
