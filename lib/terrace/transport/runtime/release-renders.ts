/**
 * React ends each render by aborting a signal with an Error. The frames of that Error's stack point
 * at the Immediate that it was made in, and that at those of other requests. Under steady load this
 * chains every render to the next, and none is ever collected. Replacing the stack drops the frames.
 * https://github.com/react/react/issues/37288
 */
export function releaseRenders(): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It is called with its `this`.
  const { abort } = AbortController.prototype
  AbortController.prototype.abort = function (reason?: unknown): void {
    if (reason instanceof Error && reason.message.startsWith('This render completed successfully'))
      reason.stack = reason.message
    abort.call(this, reason)
  }
}
