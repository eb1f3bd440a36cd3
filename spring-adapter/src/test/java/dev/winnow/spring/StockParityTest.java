package dev.winnow.spring;

import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.winnow.spring.CachedMethods.Planned;
import dev.winnow.spring.ObservedApplication.BookId;
import dev.winnow.spring.ObservedApplication.Call;
import dev.winnow.spring.ObservedApplication.Setup;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.slf4j.LoggerFactory;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.cache.annotation.AnnotationCacheOperationSource;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.cache.interceptor.SimpleCacheErrorHandler;
import org.springframework.cache.interceptor.SimpleCacheResolver;

/** Makes the same random calls under Winnow's interceptor and Spring's, and compares all that an application can observe. */
class StockParityTest {
    private static final int SEEDS = Boolean.getBoolean("deep") ? 20 : 1;
    private static final int STEPS = 800;

    /** Each method, with the index of its bean. */
    private static final List<Site> SITES = Stream.concat(
                    Stream.of(CachedMethods.class.getDeclaredMethods())
                            .filter(method -> !method.isSynthetic())
                            .sorted(comparing(Method::getName))
                            .map(method -> new Site(0, method)),
                    Stream.of(1, 2, 3)
                            .map(bean ->
                                    new Site(bean, CachedMethods.Finder.class.getMethods()[0])))
            .toList();

    private record Site(int bean, Method method) {}

    @ParameterizedTest
    @EnumSource
    void anApplicationSeesNoDifference(Setup setup) {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(31L * seed + setup.name().hashCode());
            try (var stock = new ObservedApplication(setup, false);
                    var winnow = new ObservedApplication(setup, true)) {
                for (int step = 0; step < STEPS; step++) {
                    // Settings change first while some methods have yet to be called, and again at the end.
                    Consumer<ObservedApplication> action = step == 30 || (step > STEPS - 100 && step % 10 == 0)
                            ? reconfiguration(random, step)
                            : action(random);
                    action.accept(stock);
                    action.accept(winnow);
                    assertThat(winnow.drain())
                            .as("seed %d, step %d", seed, step)
                            .isEqualTo(stock.drain());
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"PLAIN", "TRANSACTION_AWARE", "DECORATED", "CONFIGURER"})
    void exactlyThePlannedMethodsAreAnsweredWithoutSpringsCode(Setup setup) {
        try (var winnow = new ObservedApplication(setup, true)) {
            for (Site site : SITES) {
                winnow.clear("a");
                winnow.clear("b");
                winnow.call(call(site));
                winnow.drain();
                boolean inSpring = winnow.reachesSpringsCode(call(site));
                List<String> seen = winnow.drain();
                boolean hit = !seen.contains("body") && seen.stream().anyMatch(event -> event.startsWith("returned"));

                assertThat(hit && !inSpring)
                        .as("%s: %s", site, seen)
                        .isEqualTo(site.method.isAnnotationPresent(Planned.class));
            }
        }
    }

    @Test
    void springsLogGetsTheSameTrace() {
        assertThat(trace(true))
                .contains("Cache entry for key 'BookId[number=1]' found in cache(s) [b]")
                .isEqualTo(trace(false));
    }

    @Test
    void theLastMissOfEachKeyInATransactionIsKept() {
        Method one = site("one").method;
        for (boolean winnow : List.of(false, true)) {
            try (var application = new ObservedApplication(Setup.TRANSACTION_AWARE, winnow)) {
                application.inTransaction(true, () -> {
                    application.call(new Call(0, one, new Object[] {"x"}, "first", ""));
                    application.call(new Call(0, one, new Object[] {"y"}, "other key", ""));
                    application.call(new Call(0, site("unless").method, new Object[] {"x"}, "other cache", ""));
                    application.call(new Call(0, one, new Object[] {"x"}, "last", ""));
                });
                assertThat(application.drain()).contains("[x=other cache]", "[x=last, y=other key]");
            }
        }
    }

    @Test
    void aProxyWithoutATargetIsRefusedInSpringsWords() {
        try (var winnow = new ObservedApplication(Setup.PLAIN, true)) {
            Runnable proxy = ProxyFactory.getProxy(Runnable.class, winnow.interceptor());
            assertThatIllegalStateException().isThrownBy(proxy::run).withMessage("Target must not be null");
        }
    }

    /** Turns tracing on in a running application, as Actuator can. */
    private static List<String> trace(boolean winnow) {
        var log = new ListAppender<ILoggingEvent>();
        var logger = (Logger) LoggerFactory.getLogger(CacheInterceptor.class);
        try (var application = new ObservedApplication(Setup.PLAIN, winnow)) {
            application.call(call(site("one")));
            log.start();
            logger.addAppender(log);
            logger.setLevel(Level.TRACE);
            Stream.of("one", "none", "sync", "twoCaches", "put", "evict", "future")
                    .forEach(name -> application.call(call(site(name))));
        } finally {
            logger.setLevel(null);
            logger.detachAppender(log);
        }
        return log.list.stream().map(ILoggingEvent::getMessage).toList();
    }

    private static Site site(String name) {
        return SITES.stream()
                .filter(site -> site.method.getName().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static Call call(Site site) {
        Object[] arguments = Stream.of(site.method.getParameterTypes())
                .map(type -> type == int[].class
                        ? new int[] {1}
                        : type.isArray() ? new Object[] {new BookId(1)} : new BookId(1))
                .toArray();
        return new Call(site.bean, site.method, arguments, "value", "");
    }

    private static Consumer<ObservedApplication> action(Random random) {
        int kind = random.nextInt(100);
        String name = pick(random, "a", "b");
        if (kind < 2) {
            return application -> application.destroy(name);
        }
        if (kind < 4) {
            return application -> application.clear(name);
        }
        List<Call> calls = new ArrayList<>();
        Site site = SITES.get(random.nextInt(SITES.size()));
        Object[] arguments = Stream.of(site.method.getParameterTypes())
                .map(type -> argument(random, type))
                .toArray();
        boolean inTransaction = kind < 20;
        for (int i = random.nextInt(2); i < 2; i++) {
            Object value = value(random);
            String fault = random.nextInt(4) > 0
                    ? ""
                    : pick(
                            random,
                            "checked",
                            "unchecked",
                            "error",
                            "nested",
                            "get",
                            "put",
                            "manager",
                            "key",
                            "nullKey",
                            "denied");
            calls.add(new Call(site.bean, site.method, arguments, value, fault));
        }
        boolean commits = random.nextBoolean();
        return inTransaction
                ? application -> application.inTransaction(commits, () -> calls.forEach(application::call))
                : application -> calls.forEach(application::call);
    }

    private static Consumer<ObservedApplication> reconfiguration(Random random, int step) {
        int kind = random.nextInt(step == 30 ? 4 : 6);
        return application -> {
            var interceptor = application.interceptor();
            switch (kind) {
                case 0 -> interceptor.setKeyGenerator(application.generator("later"));
                case 1 -> interceptor.setCacheManager(application.otherManager());
                case 2 ->
                    interceptor.configure(
                            null, () -> application.generator("configured"), null, application::otherManager);
                case 3 -> interceptor.setErrorHandler(new SimpleCacheErrorHandler());
                case 4 ->
                    interceptor.setCacheOperationSource(step % 20 == 0 ? null : new AnnotationCacheOperationSource());
                default -> {
                    if (interceptor.getCacheResolver() instanceof SimpleCacheResolver resolver) {
                        resolver.setCacheManager(application.otherManager());
                    }
                }
            }
        };
    }

    private static Object value(Random random) {
        return pick(random, null, "v" + random.nextInt(100), "w", 7);
    }

    private static Object argument(Random random, Class<?> type) {
        if (type == int[].class) {
            return pick(random, null, new int[0], new int[] {1}, new int[] {1, 2});
        }
        if (type == Object[].class) {
            return pick(random, null, new Object[0], new Object[] {null}, new BookId[] {new BookId(1)}, new Object[] {
                new BookId(1), "x"
            });
        }
        return pick(random, null, new BookId(1), new BookId(1), new BookId(2), "x", new int[] {1});
    }

    @SafeVarargs
    private static <T> T pick(Random random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
