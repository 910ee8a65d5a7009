export const CERTIFY_TASKS = {};
