package dev.winnow.spring;

import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.cache.CacheManager;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.cache.support.NoOpCacheManager;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

/** Declares the beans that depend on which cache an application has chosen, just before Boot would declare its own. */
final class ManagerRegistrar implements ImportBeanDefinitionRegistrar {
    private static final String MANAGER = "cacheManager";
    private static final String JCACHE_MANAGER = "jCacheCacheManager";
    private static final String DECIDED = "decided";

    private final ConfigurableListableBeanFactory beans;
    private final ConfigurableEnvironment environment;

    ManagerRegistrar(BeanFactory beans, Environment environment) {
        this.beans = (ConfigurableListableBeanFactory) beans;
        this.environment = (ConfigurableEnvironment) environment;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        if (has(CacheAspectSupport.class)) {
            registry.getBeanDefinition(BootManagers.BEAN).setAttribute(DECIDED, true);
            registerManagers(
                    registry,
                    BootTypes.find(beans, BootTypes.cache("CacheAutoConfiguration"))
                            .isPresent());
        }
        BootTypes.find(beans, HibernateSharing.CUSTOMIZER)
                .ifPresent(type -> register(registry, "winnowHibernateCustomizer", type, "hibernateCustomizer"));
        BootTypes.find(beans, BootTypes.cache("JCachePropertiesCustomizer"))
                .ifPresent(type -> register(registry, "winnowJCacheProperties", type, "jCachePropertiesCustomizer"));
    }

    /** Runs when all beans are declared, also by an auto-configuration with {@code @EnableCaching} that came later. */
    void registerLate(BeanDefinitionRegistry registry) {
        if (has(CacheAspectSupport.class)
                && !registry.getBeanDefinition(BootManagers.BEAN).hasAttribute(DECIDED)) {
            if (BootTypes.isBootsOwn(beans, MANAGER) && new ManagerChoice(beans, environment, true).choosesWinnow()) {
                Stream.of(MANAGER, JCACHE_MANAGER)
                        .filter(name -> BootTypes.isBootsOwn(beans, name))
                        .forEach(registry::removeBeanDefinition);
                registerWinnow(registry);
            }
        }
        if (has(CacheAspectSupport.class)) {
            registerManagers(registry, false);
        }
        if (!has(WinnowSpringCacheManager.class)) {
            // Not a bean, which Spring's caching would take for its manager.
            beans.registerResolvableDependency(WinnowSpringCacheManager.class, (ObjectFactory<?>)
                    () -> beans.getBean(BootManagers.class).shared());
        }
        boolean serves =
                BootTypes.beanNames(beans, WinnowSpringCacheManager.class).size() == 1
                        || ManagerChoice.type(environment).equals("none");
        if (serves && !has(javax.cache.CacheManager.class) && !registry.containsBeanDefinition(JCACHE_MANAGER)) {
            register(registry, JCACHE_MANAGER, javax.cache.CacheManager.class, "jCacheManager")
                    .setLazyInit(true);
        }
    }

    private void registerManagers(BeanDefinitionRegistry registry, boolean bootCanBuild) {
        if (has(CacheManager.class) || beans.containsBean("cacheResolver")) {
            return;
        }
        String type = ManagerChoice.type(environment);
        if (new ManagerChoice(beans, environment, bootCanBuild).choosesWinnow()) {
            registerWinnow(registry);
        } else if (!bootCanBuild && type.equals("none")) {
            registry.registerBeanDefinition(MANAGER, new RootBeanDefinition(NoOpCacheManager.class));
        } else if (!bootCanBuild && type.equals("simple")) {
            registry.registerBeanDefinition(MANAGER, new RootBeanDefinition(ConcurrentMapCacheManager.class));
        }
    }

    private static void registerWinnow(BeanDefinitionRegistry registry) {
        register(registry, MANAGER, WinnowSpringCacheManager.class, "cacheManager")
                .setDestroyMethodName("close");
    }

    private boolean has(Class<?> type) {
        return !BootTypes.beanNames(beans, type).isEmpty();
    }

    /** Declares a bean that a method of {@link BootManagers} makes. */
    private static RootBeanDefinition register(
            BeanDefinitionRegistry registry, String name, Class<?> type, String factoryMethod) {
        var definition = new RootBeanDefinition();
        definition.setTargetType(type);
        definition.setFactoryBeanName(BootManagers.BEAN);
        definition.setUniqueFactoryMethodName(factoryMethod);
        definition.setDestroyMethodName("");
        registry.registerBeanDefinition(name, definition);
        return definition;
    }
}
