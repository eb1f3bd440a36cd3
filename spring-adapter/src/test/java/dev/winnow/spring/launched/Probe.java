package dev.winnow.spring.launched;

import dev.winnow.WinnowCache;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.EnableCaching;

/** The application inside a fat jar. It uses a cache and prints what it finds. */
@EnableCaching
@EnableAutoConfiguration
public class Probe {
    public static void main(String[] arguments) {
        try (var context = SpringApplication.run(Probe.class, arguments)) {
            var manager = context.getBean(CacheManager.class);
            var books = manager.getCache("books");
            books.put(1, "Emma");
            var cache = (WinnowCache<?, ?>) books.getNativeCache();
            System.out.println(String.join(
                    " ",
                    manager.getClass().getSimpleName(),
                    cache.getCacheManager().getURI().toString(),
                    cache.policy().name(),
                    books.get(1, String.class)));
        }
    }
}
