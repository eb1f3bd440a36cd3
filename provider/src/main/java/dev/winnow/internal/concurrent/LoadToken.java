package dev.winnow.internal.concurrent;

/**
 * The right of a load to store its result, after the leases of memcache (Nishtala et al., NSDI 2013). It is how an
 * invalidation beats a load that is under way without waiting for it.
 *
 * <p>A load takes its token before it reads the source. An invalidation revokes the token, and the load checks it as part
 * of its commit. So either the check fails, or the invalidation comes after the commit and undoes it.
 */
public class LoadToken {
    private volatile boolean revoked;

    public final boolean isRevoked() {
        return revoked;
    }

    public final void revoke() {
        revoked = true;
    }
}
