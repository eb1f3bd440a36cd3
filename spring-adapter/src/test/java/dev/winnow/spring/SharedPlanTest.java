package dev.winnow.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.interceptor.KeyGenerator;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** One plan serves all beans of a class on all threads, so it must keep nothing of the call that made it. */
class SharedPlanTest {
    private final ThreadLocal<Integer> tenant = new ThreadLocal<>();
    private final AtomicInteger runs = new AtomicInteger();

    @Test
    void eachTenantAndPrototypeGetsItsOwnValue() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try (var context = new AnnotationConfigApplicationContext()) {
            context.register(Enabled.class);
            context.registerBean(CacheManager.class, () -> new WinnowSpringCacheManager() {
                @Override
                public Cache getCache(String name) {
                    return super.getCache(name + tenant.get());
                }
            });
            context.registerBean("byBean", KeyGenerator.class, () -> (target, method, arguments) -> target);
            context.registerBean(Counter.class, () -> new Counter(runs), bean -> bean.setScope("prototype"));
            context.refresh();
            List<Counter> beans = List.of(context.getBean(Counter.class), context.getBean(Counter.class));
            List<Callable<List<Integer>>> tenants = IntStream.range(0, 4)
                    .<Callable<List<Integer>>>mapToObj(id -> () -> {
                        tenant.set(id);
                        return IntStream.range(0, 100)
                                .mapToObj(i -> beans.get(i % 2).next())
                                .distinct()
                                .toList();
                    })
                    .toList();

            for (var values : threads.invokeAll(tenants)) {
                assertThat(values.get()).hasSize(2);
            }
            assertThat(runs).hasValue(8);
        } finally {
            threads.shutdown();
        }
    }

    @EnableCaching
    @EnableCacheScans
    static class Enabled {}

    @Cacheable(cacheNames = "counts", keyGenerator = "byBean")
    static class Counter {
        private final AtomicInteger runs;

        Counter(AtomicInteger runs) {
            this.runs = runs;
        }

        public int next() {
            return runs.incrementAndGet();
        }
    }
}
