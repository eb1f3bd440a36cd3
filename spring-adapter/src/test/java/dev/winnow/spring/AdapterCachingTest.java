package dev.winnow.spring;

import java.util.Map;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;

class AdapterCachingTest extends CachingContract {
    @Override
    void registerManager(AnnotationConfigApplicationContext context, boolean storeByValue) {
        context.getEnvironment()
                .getPropertySources()
                .addFirst(new MapPropertySource("test", Map.of("winnow.default.store-by-value", storeByValue)));
        context.registerBean(WinnowSpringCacheManager.class);
    }
}
