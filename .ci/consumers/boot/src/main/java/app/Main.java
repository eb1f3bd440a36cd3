package app;

import dev.winnow.WinnowCache;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;

@SpringBootApplication
@EnableCaching
public class Main {
    @Cacheable("report-pages")
    public String page(int number) {
        return "page " + number;
    }

    public static void main(String[] arguments) {
        try (var context = SpringApplication.run(Main.class)) {
            context.getBean(Main.class).page(1);
            context.getBean(Main.class).page(1);

            var pages = (WinnowCache<?, ?>)
                    context.getBean(CacheManager.class).getCache("report-pages").getNativeCache();
            System.out.println(pages.policy() + " " + pages.capacity() + " hits=" + pages.stats().hits());
        }
    }
}
