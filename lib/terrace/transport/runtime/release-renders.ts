/**
 * React ends each render by aborting a signal with an Error. The frames of that Error's stack point
 * at the Immediate that it was made in, and that at those of other requests. Under steady load this
 * chains every render to the next, and none is ever collected. Reading the stack makes V8 swap the
 * frames for their text. That changes no Error, so there is no need to tell which are React's.
 * https://github.com/react/react/issues/37288
 */
export function releaseRenders(): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It is called with its `this`.
  const { abort } = AbortController.prototype
  AbortController.prototype.abort = function (reason?: unknown): void {
    // Written back, or a minifier could drop the read.
    if (reason instanceof Error) Reflect.set(reason, 'stack', reason.stack)
    abort.call(this, reason)
  }
}
