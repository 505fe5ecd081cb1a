/**
 * The status of an action that has stopped because `request.signal` told it to. No client sees it. It is what nginx logs
 * for a client that has left.
 */
export const ABANDONED = 499;
