package app;

import dev.winnow.WinnowCache;
import dev.winnow.spring.WinnowSpringCacheManager;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;

@EnableCaching
public class Main {
    @Bean
    WinnowSpringCacheManager cacheManager() {
        return new WinnowSpringCacheManager();
    }

    @Cacheable("report-pages")
    public String page(int number) {
        return "page " + number;
    }

    public static void main(String[] arguments) {
        try (var context = new AnnotationConfigApplicationContext(Main.class)) {
            context.getBean(Main.class).page(1);
            context.getBean(Main.class).page(1);

            var pages = (WinnowCache<?, ?>)
                    context.getBean(CacheManager.class).getCache("report-pages").getNativeCache();
            System.out.println(pages.policy() + " " + pages.capacity() + " hits=" + pages.stats().hits());
        }
    }
}
