package dev.winnow.spring;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.cache.Cache;
import org.springframework.cache.transaction.TransactionAwareCacheDecorator;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.ClassUtils;

/** What a load must know of its caller's transaction. Spring's transaction support is optional. */
final class CallerTransactions {
    private static final boolean PRESENT = ClassUtils.isPresent(
            "org.springframework.transaction.PlatformTransactionManager", CallerTransactions.class.getClassLoader());
    private static final boolean DECORATES = Transactions.areSupported();

    private CallerTransactions() {}

    static boolean isActive() {
        return PRESENT && TransactionSynchronizationManager.isActualTransactionActive();
    }

    /** Returns the adapter's cache, if this is one or only makes one transaction-aware. */
    static @Nullable SpringCache unwrap(Cache cache) {
        if (cache instanceof SpringCache own) {
            return own;
        }
        return DECORATES && cache.getClass() == TransactionAwareCacheDecorator.class
                ? unwrap(((TransactionAwareCacheDecorator) cache).getTargetCache())
                : null;
    }

    /**
     * Writes when a transaction-aware cache would, if at all, and then releases.
     *
     * @param entry is equal for writes to the same key of the same cache
     */
    static void writeOnCommit(Object entry, Runnable write, Runnable release) {
        if (TransactionSynchronizationManager.isSynchronizationActive()) {
            Support.writeOnCommit(entry, write, release);
            return;
        }
        try {
            write.run();
        } finally {
            release.run();
        }
    }

    /**
     * Wraps work so that it has a new transaction, on any thread, for each that the calling thread is in. To catch its
     * failure would not do: any participant may have marked a shared transaction for rollback, and so may the database.
     */
    static Supplier<@Nullable Object> isolate(Supplier<@Nullable Object> work, BeanFactory beans) {
        return isActive() ? Support.isolate(work, beans) : work;
    }

    /** Loaded only if spring-tx is there. */
    private static final class Support {
        static void writeOnCommit(Object entry, Runnable write, Runnable release) {
            TransactionSynchronizationManager.registerSynchronization(new DeferredWrite(entry, write, release));
        }

        static Supplier<@Nullable Object> isolate(Supplier<@Nullable Object> work, BeanFactory beans) {
            Supplier<@Nullable Object> isolated = work;
            for (PlatformTransactionManager manager : beans.getBeanProvider(PlatformTransactionManager.class)) {
                if (hasTransaction(manager)) {
                    var template = new TransactionTemplate(manager);
                    template.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
                    template.setReadOnly(TransactionSynchronizationManager.isCurrentTransactionReadOnly());
                    Supplier<@Nullable Object> inner = isolated;
                    isolated = () -> template.execute(status -> inner.get());
                }
            }
            return isolated;
        }

        /** A manager has no other way to tell, and this one begins nothing. */
        private static boolean hasTransaction(PlatformTransactionManager manager) {
            try {
                manager.commit(manager.getTransaction(
                        new DefaultTransactionDefinition(TransactionDefinition.PROPAGATION_NEVER)));
                return false;
            } catch (IllegalTransactionStateException exists) {
                return true;
            }
        }
    }
}
