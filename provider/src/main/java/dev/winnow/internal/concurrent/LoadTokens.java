package dev.winnow.internal.concurrent;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Issues a {@link LoadToken} to loads that hold no lock while they run. All loads of a key share one token until it is
 * revoked, so a token also tells which loads may stand in for each other.
 */
public final class LoadTokens<K> {
    private final Map<Object, Token> valid = new ConcurrentHashMap<>();

    /** How many tokens have yet to be closed. The map's own count can be too low for a moment. */
    private final AtomicInteger open = new AtomicInteger();

    /** Returns the key's token, which the caller must close once. */
    public Token acquire(K key) {
        Token fresh = new Token(StableKey.of(key, key.hashCode()));
        open.incrementAndGet();
        for (Token current; (current = valid.putIfAbsent(fresh.key, fresh)) != null; current.withdraw()) {
            if (current.share()) {
                open.decrementAndGet();
                return current;
            }
        }
        return fresh;
    }

    public void revoke(K key, int hash) {
        if (open.get() != 0) {
            Token token = valid.get(StableKey.of(key, hash));
            if (token != null) {
                token.withdraw();
            }
        }
    }

    public void revokeAll() {
        valid.values().forEach(Token::withdraw);
    }

    /** A token that counts its holders. */
    public final class Token extends LoadToken implements AutoCloseable {
        private final AtomicInteger holders = new AtomicInteger(1);
        private final Object key;

        private Token(Object key) {
            this.key = key;
        }

        @Override
        public void close() {
            if (holders.decrementAndGet() == 0) {
                withdraw();
                open.decrementAndGet();
            }
        }

        private boolean share() {
            return !isRevoked() && holders.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
        }

        /** Revokes first, so that whoever finds no token in the map has nothing left to revoke. */
        private void withdraw() {
            revoke();
            StableKey.remove(valid, key, this);
        }
    }
}
