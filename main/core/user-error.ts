/** Something the user can put right. Its message is shown as it is, never with a stack trace. */
export class UserError extends Error {}
