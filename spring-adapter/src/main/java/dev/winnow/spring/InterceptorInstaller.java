package dev.winnow.spring;

import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.context.annotation.Role;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.env.Environment;
import org.springframework.core.task.TaskExecutor;

/**
 * Puts a {@link LoadingInterceptor} in the place of the interceptor that {@code @EnableCaching} declares. The advisor stays
 * Spring's, and with it the order of advice. No bean definition changes, so there is no code to generate ahead of time.
 */
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
final class InterceptorInstaller implements BeanPostProcessor, BeanFactoryAware, PriorityOrdered {
    static final String BACKGROUND_REFRESH = "spring.cache.winnow.background-refresh";
    static final String ENABLED = "spring.cache.winnow.interceptor";

    private @Nullable ConfigurableListableBeanFactory beans;

    @Override
    public void setBeanFactory(BeanFactory beanFactory) {
        beans = (ConfigurableListableBeanFactory) beanFactory;
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (beans != null
                && bean.getClass() == CacheInterceptor.class
                && name.equals("cacheInterceptor")
                && beans.getBeanDefinition(name).getRole() == BeanDefinition.ROLE_INFRASTRUCTURE
                && isEnabled(beans)) {
            return new LoadingInterceptor((CacheInterceptor) bean, beans);
        }
        return bean;
    }

    private static boolean isEnabled(BeanFactory beans) {
        boolean enabled = flag(beans, ENABLED, true);
        if (!enabled && flag(beans, BACKGROUND_REFRESH, false)) {
            Report.warn(BACKGROUND_REFRESH + " does nothing with " + ENABLED + "=false.");
        }
        return enabled;
    }

    private static boolean flag(BeanFactory beans, String name, boolean otherwise) {
        try {
            return beans.getBean("environment", Environment.class).getProperty(name, Boolean.class, otherwise);
        } catch (ConversionException e) {
            throw new IllegalStateException(name + " must be true or false.", e);
        }
    }

    /** Returns the application's task executor, or null if refreshes are to run in their callers. */
    static @Nullable Executor backgroundExecutor(BeanFactory beans) {
        if (!flag(beans, BACKGROUND_REFRESH, false)) {
            return null;
        }
        for (String name : List.of("applicationTaskExecutor", "taskExecutor")) {
            if (beans.containsBean(name)) {
                return beans.getBean(name, Executor.class);
            }
        }
        return beans.getBeanProvider(TaskExecutor.class).getIfUnique(() -> {
            throw new IllegalStateException(
                    BACKGROUND_REFRESH + " needs an Executor bean named applicationTaskExecutor or"
                            + " taskExecutor, or a single TaskExecutor bean.");
        });
    }
}
