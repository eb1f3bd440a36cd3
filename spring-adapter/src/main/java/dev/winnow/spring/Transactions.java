package dev.winnow.spring;

import java.util.stream.Stream;
import org.springframework.cache.Cache;
import org.springframework.cache.transaction.TransactionAwareCacheDecorator;
import org.springframework.util.ClassUtils;

/** The only use of Spring's optional transaction support. */
final class Transactions {
    private Transactions() {}

    static boolean areSupported() {
        return Stream.of(
                        "org.springframework.transaction.support.TransactionSynchronization",
                        "org.springframework.cache.transaction.TransactionAwareCacheDecorator")
                .allMatch(name -> ClassUtils.isPresent(name, Transactions.class.getClassLoader()));
    }

    static Cache deferWrites(Cache cache) {
        return new TransactionAwareCacheDecorator(cache);
    }
}
