package dev.winnow.spring;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Names the annotations and beans that look as if they governed Spring's caches, and do not. */
final class StartupChecks implements SmartInitializingSingleton {
    private final ConfigurableListableBeanFactory beans;

    StartupChecks(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public void afterSingletonsInstantiated() {
        if (BootTypes.beanNames(beans, CacheAspectSupport.class).isEmpty()) {
            return;
        }
        if (BootTypes.find(beans, "org.springframework.cache.jcache.config.ProxyJCacheConfiguration")
                .isEmpty()) {
            List<String> annotated = Stream.of(beans.getBeanDefinitionNames())
                    .filter(this::hasJCacheAnnotations)
                    .toList();
            if (!annotated.isEmpty()) {
                Report.warn("JCache's annotations, such as @CacheResult, do nothing in the beans " + annotated
                        + ". Add org.springframework:spring-context-support to the class path.");
            }
        }
        if (beans.getSingleton("cacheManager") instanceof WinnowSpringCacheManager adapter) {
            for (String name : BootTypes.beanNames(beans, javax.cache.CacheManager.class)) {
                Object other = beans.getSingleton(name);
                if (other instanceof javax.cache.CacheManager && !other.equals(adapter.getJCacheManager())) {
                    Report.warn("Spring's caches are Winnow's, not those of the JCache manager bean '" + name
                            + "'. Set spring.cache.type=jcache to use that one.");
                }
            }
        }
    }

    private boolean hasJCacheAnnotations(String name) {
        try {
            Class<?> type = beans.getType(name, false);
            return type != null
                    && !type.getName().startsWith("org.springframework.")
                    && Stream.concat(
                                    Stream.of(ReflectionUtils.getAllDeclaredMethods(type)),
                                    ClassUtils.getAllInterfacesForClassAsSet(type).stream()
                                            .flatMap(declared -> Stream.of(declared.getMethods())))
                            .flatMap(method -> Stream.of(method.getAnnotations()))
                            .anyMatch(annotation ->
                                    annotation.annotationType().getPackageName().equals("javax.cache.annotation"));
        } catch (BeansException | IllegalStateException | LinkageError refersToAbsentClasses) {
            return false;
        }
    }
}
