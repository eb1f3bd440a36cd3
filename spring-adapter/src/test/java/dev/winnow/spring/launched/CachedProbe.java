package dev.winnow.spring.launched;

import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.aot.AotDetector;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.context.annotation.Import;

/** An application to process ahead of time. It calls a cached method twice, and prints who answered the second call. */
@EnableCaching
@EnableAutoConfiguration
@Import(CachedProbe.Books.class)
public class CachedProbe {
    private static volatile boolean inSpring;

    public static void main(String[] arguments) {
        try (var context = SpringApplication.run(CachedProbe.class, arguments)) {
            Books books = context.getBean(Books.class);
            books.find(new Id(1));
            inSpring = false;
            int runs = books.find(new Id(1));
            System.out.println("generated=" + AotDetector.useGeneratedArtifacts() + " manager="
                    + context.getBean(CacheManager.class).getClass().getSimpleName() + " runs=" + runs + " inSpring="
                    + inSpring);
        }
    }

    public static class Books {
        private final AtomicInteger runs = new AtomicInteger();

        @Cacheable(cacheNames = "books", key = "#id")
        public int find(Id id) {
            return runs.incrementAndGet();
        }
    }

    public record Id(int number) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Id id && id.number == number;
        }

        @Override
        public int hashCode() {
            if (StackWalker.getInstance()
                    .walk(frames -> frames.anyMatch(
                            frame -> frame.getClassName().equals(CacheAspectSupport.class.getName())))) {
                inSpring = true;
            }
            return number;
        }
    }
}
